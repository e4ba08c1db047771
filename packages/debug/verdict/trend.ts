// Tells a leak from a start-up, from a cache that fills, and from a buffer that is emptied now and
// then. docs/verdicts.md explains each rule.

import { chanceOfRise, halfSlopes, pairSlopes, type Point, slopeOf } from "./statistics.ts";

/** Fewer values rise by chance more than once in a hundred times, even if each is above the last. */
const MIN_SNAPSHOTS = 5;
/** One more than the test needs, which is taken for the start-up. */
export const SNAPSHOTS_FOR_NO_LEAK = MIN_SNAPSHOTS + 1;
/** A rise is certain, or suspicious, if chance would give it at most this often. */
const CERTAIN = 0.01, SUSPICIOUS = 0.05;
/** On a straight line, the steepest slope is at most this many times the gentlest. */
const STRAIGHT = 1.25;
const START_UP_SHARE = 1 / 4;
/** The share of the time, at the end, in which a leak must still be growing. */
const LATE_SHARE = 1 / 3;

export interface Trend {
  /** `unclear` is a rise that a longer recording may show to be a leak, or to level off. */
  readonly kind: "growing" | "unclear" | "flat";
  /** Since the start-up, along the Theil-Sen line. */
  readonly growth: number;
  readonly perMinute: number;
}

/** The position of the first of the times that is past the start-up. */
export function endOfStartUp(times: readonly number[]): number {
  return startOfLast(times, 1 - START_UP_SHARE, MIN_SNAPSHOTS);
}

/** Growth below `least` is never a leak, and below a quarter of it is not even unclear. */
export function trendOf(times: readonly number[], values: readonly number[], least: number): Trend {
  const points = times.map((time, i) => ({ time, value: values[i]! }));
  const steadyStart = endOfStartUp(times);
  const steady = points.slice(steadyStart);
  const slope = slopeOf(steady);
  const growth = slope * spanOf(steady);
  const trend = (kind: Trend["kind"], amount = growth): Trend => (
    { kind, growth: Math.round(amount), perMinute: Math.round(60 * amount / (spanOf(steady) || 1)) }
  );
  if (points.length < 3) return trend("flat");

  const lateStart = startOfLast(times, LATE_SHARE, points.length < MIN_SNAPSHOTS ? 2 : 3);
  const [earlier, late] = [points.slice(steadyStart, lateStart + 1), points.slice(lateStart)];
  // A cache that is full, and a buffer that is emptied, reach no new peak.
  const newPeak = highest(late) - highest(earlier);
  const expected = slope * spanOf(late);
  const hasPeaked = newPeak < Math.max(expected / 4, least / 16);
  const chance = chanceOfRise(steady);
  const isCertain = points.length < MIN_SNAPSHOTS ? isStraight(points) : chance <= CERTAIN;

  if (isCertain && growth >= least && !hasPeaked) {
    const [earlierSlope, laterSlope] = halfSlopes(steady);
    const isSlowing = laterSlope < earlierSlope / 2;
    const keepsItsGains = lowest(late) - lowest(steady) >= growth / 4;
    // Below a peak of the start-up, it may be the second tooth of a slow sawtooth.
    const isAtItsHighest = highest(late) === highest(points);
    if (!isSlowing && keepsItsGains && isAtItsHighest) return trend("growing");
  }
  const isSuspicious = chance <= SUSPICIOUS || pairSlopes(steady)[0]! > 0;
  if (isSuspicious && growth >= least / 4 && (!hasPeaked || pausesBetweenRises(points, least))) {
    return trend("unclear");
  }
  // What began only lately has too few points for the test.
  const lateRise = lowest(points.slice(-2)) - highest(earlier);
  const isStillRising = points.at(-1)!.value - points.at(-3)!.value >= least / 4;
  return lateRise >= least && isStillRising ? trend("unclear", lateRise) : trend("flat");
}

/** Too few points for the test are a certain rise only if they lie on one line. */
function isStraight(points: readonly Point[]): boolean {
  const slopes = pairSlopes(points);
  return slopes.at(-1)! <= STRAIGHT * slopes[0]!;
}

/** Whether it has rested for as long before, and then risen again, as a leak in bursts does. */
function pausesBetweenRises(points: readonly Point[], least: number): boolean {
  const leastRise = Math.max(least, (highest(points) - lowest(points)) / 20);
  let [peak, longestPause] = [points[0]!, 0];
  for (const point of points) {
    if (point.value < peak.value + leastRise) continue;
    longestPause = Math.max(longestPause, point.time - peak.time);
    peak = point;
  }
  return points.at(-1)!.time - peak.time <= longestPause;
}

/** Where the last `share` of the time begins, but early enough to leave `fewest` points. */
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
