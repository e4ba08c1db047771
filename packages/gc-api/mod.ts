/**
 * Python's `gc` module, over a reference-counting heap, as a chosen version of Python has it.
 * Everything in `@pygc/core` is exported here too.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * gc.heap.scope((own) => {
 *   const ring = own(gc.heap.list());
 *   ring.append(ring);
 * });
 * assert.equal(gc.collect(), 1);
 * ```
 *
 * @module
 */

export * from "@pygc/core";
export { createGc, type GcOptions } from "./create_gc.ts";
export { ImportError, OverflowError, ResourceWarning } from "./errors.ts";
export type { AuditEvent, AuditHook, GcHeap } from "./gc_heap.ts";
export type {
  Gc,
  GcBasics,
  GcByProfile,
  GcDebugFilters,
  GcInspection,
  GcModern,
  GcMonitoring,
} from "./gc_module.ts";
export type { ProfileName } from "./profiles/profile.ts";
export { profileFor, profiles } from "./profiles/select.ts";
export type { CollectionCost, CollectionInfo, GcCallback, GenerationStats } from "./statistics.ts";
