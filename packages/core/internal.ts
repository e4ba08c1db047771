/**
 * What the other pygc packages need from this one. It is not public API: anything here may change
 * in any release.
 *
 * @module
 */

export {
  census,
  type CensusEntry,
  checkedReferents,
  isHandWritten,
  pinsOf,
  unscoped,
  watchClears,
  watchReferences,
} from "./inspection/census.ts";
export type { GarbageObserver } from "./collection/observer.ts";
export type { Region, RegionResult } from "./collection/collect_region.ts";
export type { Budget, IncrementalPass } from "./incremental/pass.ts";
export { Collector } from "./collector.ts";
export { typeNameOf } from "./lifetime/labels.ts";
export { addressText } from "./objects/gc_object.ts";
export type { ObjectRules } from "./lifetime/rules.ts";
export type { Space } from "./storage/spaces.ts";
export { reportUnraisable } from "./lifetime/unraisable.ts";
export { ownedFieldsOf } from "./objects/owned_fields.ts";
