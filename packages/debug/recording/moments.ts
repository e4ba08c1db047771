// Chooses the snapshots that a verdict rests on. A server that gets no requests leaks nothing,
// which must not pass for a cache that has filled, so time counts only while the process works.

import type { ProcessRecord, SnapshotFile } from "./folder.ts";
import { MIN_SNAPSHOTS } from "./trend.ts";

/** Of the processor time that it uses when it is busy. */
const IDLE_SHARE = 0.02;
/** Of the usual gap. Two snapshots closer than this show no rate. */
const CLOSE_SHARE = 0.3;

export interface Moment {
  readonly file: SnapshotFile;
  /** Seconds, without the idle ones. */
  readonly time: number;
  readonly cpu: number;
  /** Since the process began. */
  readonly collections: number;
}

export function momentsOf({ samples, snapshots }: ProcessRecord): Moment[] {
  let collections = 0;
  const all = samples.flatMap(({ time, cpu, snapshot, collections: counts }) => {
    for (const [count] of counts) collections += count;
    const file = snapshots.find(({ number }) => number === snapshot);
    return file ? [{ file, time, cpu, collections }] : [];
  });
  return [beforeTeardown, whileWorking, wellApart].reduce((moments, narrow) => {
    const fewer = moments.length > MIN_SNAPSHOTS ? narrow(moments) : moments;
    return fewer.length >= MIN_SNAPSHOTS ? fewer : moments;
  }, all);
}

function beforeTeardown(moments: Moment[]): Moment[] {
  return moments.filter(({ file }) => file.reason !== "exit");
}

function whileWorking(moments: Moment[]): Moment[] {
  const gaps = gapsOf(moments);
  const loads = gaps.map((gap, i) => (moments[i + 1]!.cpu - moments[i]!.cpu) / gap);
  const isIdle = loads.map((load) => load < IDLE_SHARE * quantile(loads, 0.75));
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

function wellApart(moments: Moment[]): Moment[] {
  const gaps = gapsOf(moments);
  return moments.filter((_, i) => (gaps[i] ?? Infinity) >= CLOSE_SHARE * quantile(gaps, 0.5));
}

function gapsOf(moments: Moment[]): number[] {
  return moments.slice(1).map(({ time }, i) => Math.max(time - moments[i]!.time, 1e-3));
}

function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * values.length)]!;
}
