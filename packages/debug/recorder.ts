import type { CollectionInfo, GcCallback } from "@pygc/gc-api";

/** One collection. Times are in milliseconds, on the clock of `performance.now()`. */
export interface RecordedCollection extends CollectionInfo {
  /** When the collection began. */
  start: number;
  /** How long the collection paused the program. */
  duration: number;
}

/** Statistics of the recorded pauses, in milliseconds. All are 0 if no collection has run. */
export interface Pauses {
  /** How many collections there were. */
  count: number;
  /** The sum of all pauses. */
  total: number;
  /** The median pause. */
  p50: number;
  /** The 90th percentile. */
  p90: number;
  /** The 99th percentile. */
  p99: number;
  /** The longest pause. */
  max: number;
}

/** Times collections until it is stopped or disposed. */
export interface Recorder extends Disposable {
  /** The collections so far, in order. */
  readonly collections: readonly RecordedCollection[];
  /**
   * Summarises the pauses so far.
   *
   * @returns Their count, their sum, and their percentiles by the nearest-rank method.
   */
  pauses(): Pauses;
  /**
   * Exports the collections so far.
   *
   * @returns JSON in the Trace Event format, which Perfetto opens.
   */
  toPerfetto(): string;
  /** Removes the recorder from `gc.callbacks`. The collections already recorded are kept. */
  stop(): void;
}

/**
 * Starts timing every collection, by adding a callback to `gc.callbacks`.
 *
 * @param gc The collector to time.
 * @returns A recorder. Dispose of it or call `stop()` to remove the callback.
 * @throws {TypeError} If the profile has no `gc.callbacks`, as in Python 2.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { recordCollections } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.13");
 * using recorder = recordCollections(gc);
 * gc.collect();
 * assert.equal(recorder.pauses().count, 1);
 * ```
 */
export function recordCollections({ callbacks }: { readonly callbacks: GcCallback[] }): Recorder {
  if (!Array.isArray(callbacks)) {
    throw new TypeError("this profile has no gc.callbacks; use 3.8 or later");
  }
  const collections: RecordedCollection[] = [];
  let start: number | undefined;
  const callback: GcCallback = (phase, { generation, collected, uncollectable }) => {
    const now = performance.now();
    if (phase === "start") start = now;
    else if (start !== undefined) {
      collections.push({ generation, collected, uncollectable, start, duration: now - start });
    }
  };
  const stop = () => {
    if (callbacks.includes(callback)) callbacks.splice(callbacks.indexOf(callback), 1);
  };
  callbacks.push(callback);
  return {
    collections,
    pauses: () => pausesOf(collections),
    toPerfetto: () => traceOf(collections),
    stop,
    [Symbol.dispose]: stop,
  };
}

function pausesOf(collections: readonly RecordedCollection[]): Pauses {
  const sorted = Float64Array.from(collections, ({ duration }) => duration).sort();
  const at = (percent: number) => sorted[Math.ceil(sorted.length * percent / 100) - 1] ?? 0;
  const total = sorted.reduce((sum, each) => sum + each, 0);
  return { count: sorted.length, total, p50: at(50), p90: at(90), p99: at(99), max: at(100) };
}

function traceOf(collections: readonly RecordedCollection[]): string {
  const traceEvents = collections.map(({ start, duration, ...args }) => ({
    name: `generation ${args.generation}`,
    cat: "gc",
    ph: "X",
    ts: start * 1000,
    dur: duration * 1000,
    pid: 1,
    tid: 1,
    args,
  }));
  return JSON.stringify({ displayTimeUnit: "ms", traceEvents });
}
