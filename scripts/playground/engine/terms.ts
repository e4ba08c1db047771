// What the page and the worker both speak of.

export type Pair<T> = readonly [left: T, right: T];
export type Thresholds = readonly [number, number, number];

/** An incremental collector has no use for the third threshold, and starts with it at 0. */
export function isIncremental(ownThresholds: Thresholds): boolean {
  return ownThresholds[2] === 0;
}

export function both<T, Result>(pair: Pair<T>, each: (it: T, side: 0 | 1) => Result): Pair<Result> {
  return [each(pair[0], 0), each(pair[1], 1)];
}

export function withCommas(value: number): string {
  return value.toLocaleString("en");
}

/** An object's size in a picture, and the room between two. */
export const NODE = { width: 92, height: 44 };
export const GAP = 48;

/** A shape's size in the view of pauses, and how many objects then replace its own. */
export const LIVE_OBJECTS = 50_000;
export const TURNOVER = 450_000;
