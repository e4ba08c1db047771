// What keeps growing across one process's snapshots.

import { type Finding, isInObjects } from "./finding.ts";
import { growingRows, levelledOff, seriesOf } from "./holder_series.ts";
import type { Moment } from "./moments.ts";
import { deadSuspects, objectSuspects } from "./object_growth.ts";
import { outsideSuspects } from "./outside_growth.ts";
import { trendOf } from "./trend.ts";

export interface Findings {
  /** The most bytes first. */
  readonly leaks: readonly Finding[];
  /** What may be a leak, but may also level off. */
  readonly rising: readonly Finding[];
  /** What grew and then stopped. */
  readonly levelled: readonly { pattern: string; bytes: number }[];
  /** The bytes that all objects grew by since the start-up, and how many of those no row has. */
  readonly objectGrowth: number;
  readonly otherGrowth: number;
}

/** `isCollecting` says whether the collector ran after the start-up. */
export function findingsIn(
  moments: readonly Moment[],
  { limit, isCollecting }: { limit: number; isCollecting: boolean },
): Findings {
  if (moments.length === 0) {
    return { leaks: [], rising: [], levelled: [], objectGrowth: 0, otherGrowth: 0 };
  }
  const times = moments.map(({ time }) => time);
  const top = seriesOf(moments.map(({ summary }) => summary));
  const rows = growingRows(times, top);
  const inObjects = [...objectSuspects(moments, rows), ...deadSuspects(moments, isCollecting)];
  const suspects = [...inObjects, ...outsideSuspects(moments, top, inObjects)]
    .sort((a, b) => b.finding.bytes - a.finding.bytes);
  const [leaks, rising] = [true, false].map((isLeak) =>
    suspects.filter((each) => each.isLeak === isLeak).slice(0, limit).map(({ finding }) => finding)
  );
  const objectGrowth = trendOf(times, moments.map(({ summary }) => summary.size), Infinity).growth;
  return {
    leaks: leaks!,
    rising: rising!,
    levelled: levelledOff(times, top, rows)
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
