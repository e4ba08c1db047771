/**
 * Finds out why an object is alive, in a pygc heap or in a real CPython's. Take or read a snapshot
 * of the heap, and then query, draw or export it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { takeSnapshot, why } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * using session = gc.heap.defineClass("Session").create();
 * using cache = gc.heap.dict([["k", session]]);
 *
 * const snapshot = takeSnapshot(gc, { roots: { cache } });
 * assert.equal(why(snapshot, { type: "Session" }).holders[0]?.path, "cache['k'] -> Session");
 * ```
 *
 * @module
 */

export { type CycleGroup, type Cycles, cycles, type Uncollectable } from "./analysis/cycles.ts";
export { type Diff, diff, type Growth } from "./analysis/diff.ts";
export type { Holder } from "./analysis/groups.ts";
export type { HolderGrowth } from "./analysis/holder_growth.ts";
export type { Resident } from "./analysis/resident.ts";
export { type Retainer, type Top, top, type TopOptions, type TypeTotal } from "./analysis/top.ts";
export { type HeldGroup, type ListOptions, type Selector, type Why, why } from "./analysis/why.ts";
export { assertNoLeaks, type LeakOptions } from "./assert_no_leaks.ts";
export { LeakError, SnapshotError } from "./errors.ts";
export { type PictureOptions, toDot, toSvg } from "./pictures/dot.ts";
export { writeHeapSnapshot } from "./pictures/heapsnapshot.ts";
export { type ReportOptions, toHtml } from "./pictures/html.ts";
export {
  type Pauses,
  recordCollections,
  type RecordedCollection,
  type Recorder,
} from "./recorder.ts";
export { type ReadOptions, readSnapshot, writeSnapshot } from "./snapshot/files.ts";
export type { Snapshot } from "./snapshot/snapshot.ts";
export { type SnapshotOptions, takeSnapshot } from "./snapshot/take.ts";
