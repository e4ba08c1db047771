// Chooses the snapshots that a verdict rests on. A server that gets no requests leaks nothing,
// which must not pass for a cache that has filled, so time counts only while the process works.

import type { SnapshotFile } from "../recording/folder.ts";
import type { Sample } from "../recording/timeline.ts";
import { quantile } from "./statistics.ts";
import type { Summary } from "./summary.ts";
import { SNAPSHOTS_FOR_NO_LEAK } from "./trend.ts";

/** Of the processor time that it uses when it is busy. */
const IDLE_SHARE = 0.02;
/** Of the usual gap. Two snapshots closer than this show no rate. */
const CLOSE_SHARE = 0.3;
/** Fewer snapshots than this show nothing at all, so none is left out to get below it. */
const FEWEST = 3;
/** Any program frees this much as it ends: its code, and the frames of its script. */
const TEARDOWN_BYTES = 16_000;

export interface Moment {
  readonly file: SnapshotFile;
  readonly summary: Summary;
  /** The timeline's line for this snapshot, unless that was lost. */
  readonly sample?: Sample;
  /** Seconds, without the idle ones. */
  readonly time: number;
}

/** `all` are in the order in which they were taken. */
export function chooseMoments(all: readonly Moment[]): readonly Moment[] {
  return [beforeTeardown, whileWorking, wellApart].reduce((moments, narrow) => {
    const fewer = moments.length > FEWEST ? narrow(moments) : moments;
    return fewer.length >= FEWEST ? fewer : moments;
  }, all);
}

/** At exit the program's variables have gone, so that snapshot only makes up for a shortage. */
function beforeTeardown(moments: readonly Moment[]): readonly Moment[] {
  const [before, last] = moments.slice(-2) as [Moment, Moment];
  const isNeeded = moments.length <= SNAPSHOTS_FOR_NO_LEAK;
  const isWhole = last.summary.size >= before.summary.size - TEARDOWN_BYTES;
  return last.file.reason !== "exit" || (isNeeded && isWhole) ? moments : moments.slice(0, -1);
}

function whileWorking(moments: readonly Moment[]): readonly Moment[] {
  if (moments.some(({ sample }) => !sample)) return moments;
  const gaps = gapsOf(moments);
  const loads = gaps.map((gap, i) => (moments[i + 1]!.sample!.cpu - moments[i]!.sample!.cpu) / gap);
  const isIdle = loads.map((load) => load < IDLE_SHARE * quantile(sorted(loads), 0.75));
  const lastBusy = isIdle.lastIndexOf(false);
  // A process that has rested for longer than it worked has shown that it can stop growing.
  const hasSettled = 2 * moments[lastBusy + 1]!.time < moments[0]!.time + moments.at(-1)!.time;
  let skipped = 0;
  return moments.filter((_, i) => i === 0 || !isIdle[i - 1] || (hasSettled && i > lastBusy + 1))
    .map((moment, i, kept) => {
      if (i > 0) skipped += moment.time - kept[i - 1]!.time - gaps[moments.indexOf(moment) - 1]!;
      return { ...moment, time: moment.time - skipped };
    });
}

function wellApart(moments: readonly Moment[]): readonly Moment[] {
  const gaps = gapsOf(moments);
  const least = CLOSE_SHARE * quantile(sorted(gaps), 0.5);
  return moments.filter((_, i) => (gaps[i] ?? Infinity) >= least);
}

function gapsOf(moments: readonly Moment[]): number[] {
  return moments.slice(1).map(({ time }, i) => Math.max(time - moments[i]!.time, 1e-3));
}

function sorted(values: readonly number[]): number[] {
  return values.toSorted((a, b) => a - b);
}
