// Selects the snapshots that a verdict is based on. A leaking server stops growing when it gets no
// requests, which would look like a cache that has filled. So idle time is removed from the series.

import type { SnapshotFile } from "../recording/folder.ts";
import type { Sample } from "../recording/timeline.ts";
import { quantile } from "./statistics.ts";
import type { Summary } from "./summary.ts";
import { SNAPSHOTS_FOR_NO_LEAK } from "./trend.ts";

/** A process is idle while its CPU load is below this share of its upper-quartile load. */
const IDLE_SHARE = 0.02;
/** Snapshots closer together than this share of the median gap are too close to show a rate. */
const CLOSE_SHARE = 0.3;
/** No trend can be seen in fewer snapshots, so a filter that would leave fewer is skipped. */
const MIN_OBSERVATIONS = 3;
/** Any program frees up to this many bytes as it exits: its code, and its script's frames. */
const TEARDOWN_BYTES = 16_000;

/** One snapshot as a point in the time series. */
export interface Observation {
  readonly file: SnapshotFile;
  readonly summary: Summary;
  /** The timeline's line for this snapshot, unless that was lost. */
  readonly sample?: Sample;
  /** The snapshot's time in seconds. `selectObservations` subtracts the idle time before it. */
  readonly time: number;
}

/** `all` must be in chronological order. */
export function selectObservations(all: readonly Observation[]): readonly Observation[] {
  return [dropTeardown, dropIdle, dropTooClose].reduce((observations, narrow) => {
    const fewer = observations.length > MIN_OBSERVATIONS ? narrow(observations) : observations;
    return fewer.length >= MIN_OBSERVATIONS ? fewer : observations;
  }, all);
}

/**
 * Drops the snapshot taken at exit, when the program's local variables have been freed. It is kept
 * only if there would be too few snapshots without it, and the heap has not shrunk.
 */
function dropTeardown(observations: readonly Observation[]): readonly Observation[] {
  const [before, last] = observations.slice(-2) as [Observation, Observation];
  const isNeeded = observations.length <= SNAPSHOTS_FOR_NO_LEAK;
  const isIntact = last.summary.size >= before.summary.size - TEARDOWN_BYTES;
  return last.file.reason !== "exit" || (isNeeded && isIntact)
    ? observations
    : observations.slice(0, -1);
}

function dropIdle(observations: readonly Observation[]): readonly Observation[] {
  if (observations.some(({ sample }) => !sample)) return observations;
  const gaps = gapsOf(observations);
  const loads = gaps.map((gap, i) =>
    (observations[i + 1]!.sample!.cpu - observations[i]!.sample!.cpu) / gap
  );
  const idleLoad = IDLE_SHARE * quantile(loads, 0.75);
  const isIdle = loads.map((load) => load < idleLoad);
  const lastBusy = isIdle.lastIndexOf(false);
  // A final idle period of over half the recording is kept: it shows that the growth has stopped.
  const hasSettled =
    2 * observations[lastBusy + 1]!.time < observations[0]!.time + observations.at(-1)!.time;
  let skipped = 0;
  return observations.filter((_, i) =>
    i === 0 || !isIdle[i - 1] || (hasSettled && i > lastBusy + 1)
  )
    .map((observation, i, kept) => {
      if (i > 0) {
        skipped += observation.time - kept[i - 1]!.time -
          gaps[observations.indexOf(observation) - 1]!;
      }
      return { ...observation, time: observation.time - skipped };
    });
}

function dropTooClose(observations: readonly Observation[]): readonly Observation[] {
  const gaps = gapsOf(observations);
  const least = CLOSE_SHARE * quantile(gaps, 0.5);
  return observations.filter((_, i) => (gaps[i] ?? Infinity) >= least);
}

function gapsOf(observations: readonly Observation[]): number[] {
  return observations.slice(1).map(({ time }, i) => Math.max(time - observations[i]!.time, 1e-3));
}
