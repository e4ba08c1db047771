// Finds what keeps growing across one process's snapshots.

import { type Finding, isInObjects } from "./finding.ts";
import { growingRows, levelledOff, seriesOf } from "./holder_series.ts";
import type { Observation } from "./observations.ts";
import { deadSuspects, objectSuspects } from "./object_growth.ts";
import { outsideSuspects } from "./outside_growth.ts";
import { trendOf } from "./trend.ts";

export interface Findings {
  /** The confirmed leaks, largest first. */
  readonly leaks: readonly Finding[];
  /** Growth that may be a leak, but may also level off. */
  readonly rising: readonly Finding[];
  /** The holders that grew and then stopped. */
  readonly levelled: readonly { pattern: string; bytes: number }[];
  /** The growth of all objects since the start-up, in bytes. */
  readonly objectGrowth: number;
  /** The part of `objectGrowth` that no finding accounts for. */
  readonly otherGrowth: number;
}

/** `isCollecting` says whether the collector ran after the start-up. */
export function findingsIn(
  observations: readonly Observation[],
  { limit, isCollecting }: { limit: number; isCollecting: boolean },
): Findings {
  if (observations.length === 0) {
    return { leaks: [], rising: [], levelled: [], objectGrowth: 0, otherGrowth: 0 };
  }
  const times = observations.map(({ time }) => time);
  const root = seriesOf(observations.map(({ summary }) => summary));
  const rows = growingRows(times, root);
  const dead = deadSuspects(observations, isCollecting);
  const inObjects = [...objectSuspects(observations, rows), ...dead];
  const suspects = [...inObjects, ...outsideSuspects(observations, root, inObjects)]
    .sort((a, b) => b.finding.bytes - a.finding.bytes);
  const [leaks, rising] = [true, false].map((isLeak) =>
    suspects.filter((each) => each.isLeak === isLeak).slice(0, limit).map(({ finding }) => finding)
  );
  const totalSizes = observations.map(({ summary }) => summary.size);
  const objectGrowth = trendOf(times, totalSizes, Infinity).growth;
  return {
    leaks: leaks!,
    rising: rising!,
    levelled: levelledOff(times, root, rows)
      .map(({ latest, sizes }) => ({
        pattern: latest!.example.pattern,
        bytes: sizes.at(-1)! - sizes[0]!,
      }))
      .sort((a, b) => b.bytes - a.bytes).slice(0, limit),
    objectGrowth,
    otherGrowth: [...leaks!, ...rising!].filter(isInObjects)
      .reduce((left, { bytes }) => left - bytes, objectGrowth),
  };
}
