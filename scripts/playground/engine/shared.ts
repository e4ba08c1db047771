// The page and the worker share these definitions. This file imports nothing, so that the library
// stays out of the page's bundle.

export type Pair<T> = readonly [left: T, right: T];
export type Thresholds = readonly [number, number, number];

/** An incremental collector has no use for the third threshold, and starts with it at 0. */
export function isIncremental(defaults: Thresholds): boolean {
  return defaults[2] === 0;
}

export function both<T, Result>(pair: Pair<T>, each: (it: T, side: 0 | 1) => Result): Pair<Result> {
  return [each(pair[0], 0), each(pair[1], 1)];
}

export function withCommas(value: number): string {
  return value.toLocaleString("en");
}

/** Returns a count with its unit, such as "1 object" or "2,000 objects". */
export function counted(count: number, unit: string): string {
  return `${withCommas(count)} ${unit}${count === 1 ? "" : "s"}`;
}

export function truncate(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** An object's box has this size in a picture, in pixels. */
export const NODE = { width: 92, height: 44 };

/** The view of pauses keeps this many objects alive. */
export const LIVE_OBJECTS = 50_000;
/** The view of pauses makes this many objects, which replace the live ones. */
export const TURNOVER = 450_000;
