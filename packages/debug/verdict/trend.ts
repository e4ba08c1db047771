// Classifies a time series, to tell a leak from start-up growth, from a cache that fills, and from
// a buffer that is emptied periodically. docs/verdicts.md explains each rule.

import {
  halfSlopes,
  mannKendallPValue,
  pairSlopes,
  type Point,
  theilSenSlope,
} from "./statistics.ts";

/**
 * With fewer points, even a strictly rising series has a p-value above `P_CERTAIN` (1/24 for four).
 */
const MIN_SNAPSHOTS = 5;
/**
 * "No leak" needs one snapshot more than the test does, since the first is part of the start-up.
 */
export const SNAPSHOTS_FOR_NO_LEAK = MIN_SNAPSHOTS + 1;
/** The p-values at or below which a rise is certain, or only suspicious. */
const P_CERTAIN = 0.01, P_SUSPICIOUS = 0.05;
/** Points form a straight line if their steepest slope is at most this multiple of the gentlest. */
const MAX_SLOPE_RATIO = 1.25;
const START_UP_SHARE = 1 / 4;
/** The share of the time, at the end, in which a leak must still be growing. */
const LATE_SHARE = 1 / 3;

export interface Trend {
  /** `unclear` is a rise that a longer recording may show to be a leak, or to level off. */
  readonly kind: "growing" | "unclear" | "flat";
  /** The growth since the end of the start-up, measured along the Theil-Sen line. */
  readonly growth: number;
  readonly perMinute: number;
}

/** Returns the index of the first time that is after the start-up. */
export function endOfStartUp(times: readonly number[]): number {
  return startOfLast(times, 1 - START_UP_SHARE, MIN_SNAPSHOTS);
}

/** Growth below `minGrowth` is never "growing", and below a quarter of it is always "flat". */
export function trendOf(
  times: readonly number[],
  values: readonly number[],
  minGrowth: number,
): Trend {
  const points = times.map((time, i) => ({ time, value: values[i]! }));
  const steadyStart = endOfStartUp(times);
  const steady = points.slice(steadyStart);
  const slope = theilSenSlope(steady);
  const growth = slope * spanOf(steady);
  const trend = (kind: Trend["kind"], amount = growth): Trend => (
    { kind, growth: Math.round(amount), perMinute: Math.round(60 * amount / (spanOf(steady) || 1)) }
  );
  if (points.length < 3) return trend("flat");

  const lateStart = startOfLast(times, LATE_SHARE, points.length < MIN_SNAPSHOTS ? 2 : 3);
  const [earlier, late] = [points.slice(steadyStart, lateStart + 1), points.slice(lateStart)];
  // Neither a full cache nor a periodically emptied buffer reaches a new peak late in the series.
  const newPeak = highest(late) - highest(earlier);
  const expected = slope * spanOf(late);
  const hasPeaked = newPeak < Math.max(expected / 4, minGrowth / 16);
  const pValue = mannKendallPValue(steady);
  const isCertain = points.length < MIN_SNAPSHOTS ? isStraight(points) : pValue <= P_CERTAIN;

  if (isCertain && growth >= minGrowth && !hasPeaked) {
    const [earlierSlope, laterSlope] = halfSlopes(steady);
    const isSlowing = laterSlope < earlierSlope / 2;
    const keepsItsGains = lowest(late) - lowest(steady) >= growth / 4;
    // A rise that is still below a peak of the start-up may be the second tooth of a slow sawtooth.
    const isAtItsHighest = highest(late) === highest(points);
    if (!isSlowing && keepsItsGains && isAtItsHighest) return trend("growing");
  }
  const isSuspicious = pValue <= P_SUSPICIOUS || pairSlopes(steady)[0]! > 0;
  if (
    isSuspicious && growth >= minGrowth / 4 && (!hasPeaked || pausesBetweenRises(points, minGrowth))
  ) {
    return trend("unclear");
  }
  // A rise that began recently has too few points for the test, so it is checked directly.
  const lateRise = lowest(points.slice(-2)) - highest(earlier);
  const isStillRising = points.at(-1)!.value - points.at(-3)!.value >= minGrowth / 4;
  return lateRise >= minGrowth && isStillRising ? trend("unclear", lateRise) : trend("flat");
}

/** Stands in for the Mann-Kendall test when there are fewer than `MIN_SNAPSHOTS` points. */
function isStraight(points: readonly Point[]): boolean {
  const slopes = pairSlopes(points);
  return slopes.at(-1)! <= MAX_SLOPE_RATIO * slopes[0]!;
}

/**
 * Whether the final plateau is no longer than an earlier one, as with a leak that comes in bursts.
 */
function pausesBetweenRises(points: readonly Point[], minGrowth: number): boolean {
  const minRise = Math.max(minGrowth, (highest(points) - lowest(points)) / 20);
  let [peak, longestPause] = [points[0]!, 0];
  for (const point of points) {
    if (point.value < peak.value + minRise) continue;
    longestPause = Math.max(longestPause, point.time - peak.time);
    peak = point;
  }
  return points.at(-1)!.time - peak.time <= longestPause;
}

/**
 * Returns the index at which the last `share` of the time begins, leaving at least `fewest` points.
 */
function startOfLast(times: readonly number[], share: number, fewest: number): number {
  const start = times.at(-1)! - share * (times.at(-1)! - times[0]!);
  return Math.max(0, Math.min(times.findIndex((time) => time >= start), times.length - fewest));
}

function spanOf(points: readonly Point[]): number {
  return points.length === 0 ? 0 : points.at(-1)!.time - points[0]!.time;
}

function highest(points: readonly Point[]): number {
  return Math.max(...points.map(({ value }) => value));
}

function lowest(points: readonly Point[]): number {
  return Math.min(...points.map(({ value }) => value));
}
