import type { CollectionInfo, GcCallback } from "@pygc/gc-api";

/** One collection. Times are in milliseconds, on the clock of `performance.now()`. */
export interface RecordedCollection extends CollectionInfo {
  /** When it began. */
  start: number;
  /** How long the program waited. */
  duration: number;
}

/** The pauses so far, in milliseconds. With none, all are 0. */
export interface Pauses {
  /** How many collections there were. */
  count: number;
  /** Their sum. */
  total: number;
  /** The median. */
  p50: number;
  /** Nine in ten took at most this long. */
  p90: number;
  /** 99 in 100 took at most this long. */
  p99: number;
  /** The longest. */
  max: number;
}

/** Times collections until it is stopped or disposed. */
export interface Recorder extends Disposable {
  /** The collections so far, in order. */
  readonly collections: readonly RecordedCollection[];
  /** Their percentiles, by nearest rank. */
  pauses(): Pauses;
  /** The collections as trace-event JSON, which Perfetto opens. */
  toPerfetto(): string;
  /** Takes the recorder out of `gc.callbacks`. */
  stop(): void;
}

/**
 * Adds a recorder to `gc.callbacks`.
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
