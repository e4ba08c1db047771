// The type of the module under each profile.

import type { GcObject, List, Value } from "@pygc/core";
import type { GcHeap } from "./gc_heap.ts";
import type { ProfileName } from "./profiles/profile.ts";
import type { CollectionCost, CollectionInfo, GcCallback, GenerationStats } from "./statistics.ts";

/** What the module has in every version. */
export interface GcBasics {
  /** The heap that this module collects. It is the one name that Python's module lacks. */
  readonly heap: GcHeap;
  /** The objects that the collector found unreachable and did not free. It owns them. */
  readonly garbage: List<GcObject>;
  /** Prints each collection's figures. */
  readonly DEBUG_STATS: number;
  /** Prints each collectable object that is found. */
  readonly DEBUG_COLLECTABLE: number;
  /** Prints each uncollectable object that is found. */
  readonly DEBUG_UNCOLLECTABLE: number;
  /** Puts every unreachable object in `garbage`, and frees none. */
  readonly DEBUG_SAVEALL: number;
  /** Every flag but `DEBUG_STATS`. */
  readonly DEBUG_LEAK: number;
  /** Switches automatic collection on, as it is at first. */
  enable(): void;
  /** Switches automatic collection off. */
  disable(): void;
  /** Whether automatic collection is on. */
  isenabled(): boolean;
  /** Collects everything. Returns the number of unreachable objects; inside a collection, 0. */
  collect(): number;
  /** Sets the `DEBUG_` flags. Their output goes to `heap.stderr`. */
  set_debug(flags: number): void;
  /** The `DEBUG_` flags that are set. */
  get_debug(): number;
  /**
   * Sets how often automatic collections run. A threshold that is left out stays as it is.
   *
   * @param threshold0 How many more allocations than deaths start a collection. 0 means never.
   * @param threshold1 How many young collections come before one of generation 1. On an incremental
   * profile, a larger value makes the increments smaller.
   * @param threshold2 How many of those come before a full one. Incremental profiles ignore it.
   * @throws {TypeError} If a threshold is not an integer.
   */
  set_threshold(threshold0: number, threshold1?: number, threshold2?: number): void;
  /** The three thresholds. */
  get_threshold(): [number, number, number];
}

/** Python 2's filters on the objects that debug output lists. */
export interface GcDebugFilters {
  /** Lists the instances of classes. */
  readonly DEBUG_INSTANCES: number;
  /** Lists all other objects. */
  readonly DEBUG_OBJECTS: number;
}

/** What the module has gained by Python 2.7. */
export interface GcInspection extends GcBasics {
  /**
   * Runs a collection.
   *
   * @param generation The oldest generation to collect, from 0 to 2. The default is 2, which is
   * all.
   * @returns The number of unreachable objects. Inside another collection it is 0.
   * @throws {ValueError} If there is no such generation.
   */
  collect(generation?: number): number;
  /** The three counts that are compared with the thresholds. */
  get_count(): [number, number, number];
  /** The tracked objects that are not frozen, borrowed. */
  get_objects(): GcObject[];
  /** Those of `get_objects()` that refer to any of the arguments, borrowed. */
  get_referrers(...objects: Value[]): GcObject[];
  /** What the arguments refer to, in the order of their traversal, borrowed. */
  get_referents(...objects: Value[]): Value[];
  /** Whether the collector tracks the value. */
  is_tracked(object: Value): boolean;
}

/** What the module has gained by Python 3.8. `Extra` is added to the figures that it reports. */
export interface GcMonitoring<Extra = unknown> extends GcInspection {
  /** Called in order before and after each collection. Change the array in place. */
  readonly callbacks: GcCallback<CollectionInfo & Extra>[];
  /**
   * Lists the tracked objects that are not frozen.
   *
   * @param generation One generation, from 0 to 2. By default it lists them all.
   * @returns The objects, borrowed.
   * @throws {ValueError} If there is no such generation.
   */
  get_objects(generation?: number | null): GcObject[];
  /** The totals of the three generations. */
  get_stats(): [GenerationStats & Extra, GenerationStats & Extra, GenerationStats & Extra];
  /** Moves every tracked object where no collection looks. */
  freeze(): void;
  /** Moves the frozen objects to the oldest generation. */
  unfreeze(): void;
  /** The number of frozen objects. */
  get_freeze_count(): number;
}

/** The module from Python 3.9 on. */
export interface GcModern<Extra = unknown> extends GcMonitoring<Extra> {
  /** Whether the value's finalizer has run. */
  is_finalized(object: Value): boolean;
}

/** The type of the module under each profile. */
export interface GcByProfile {
  /** `__del__` makes a cycle uncollectable, and there is only a full `collect()`. */
  "2.2": GcBasics & GcDebugFilters;
  /** `__del__` makes a cycle uncollectable. */
  "2.7": GcInspection & GcDebugFilters;
  /** One resurrection keeps all of a collection's garbage. */
  "3.8": GcMonitoring;
  /** Adds `is_finalized`. */
  "3.9": GcModern;
  /** The last to keep free attributes in a separate dict. */
  "3.10": GcModern;
  /** The last to collect before a new object is tracked. */
  "3.11": GcModern;
  /** Three generations, with thresholds of 700, 10 and 10. */
  "3.12": GcModern;
  /** The incremental collector of the 3.13 documentation, which no 3.13 release has. */
  "3.13": GcModern;
  /** What released 3.13 interpreters run. */
  "3.13-generational": GcModern;
  /** Incremental: 3.14.0 to 3.14.4. */
  "3.14": GcModern;
  /** Three generations again: from 3.14.5. */
  "3.14-generational": GcModern;
  /** Also reports what each collection cost. */
  "3.15": GcModern<CollectionCost>;
}

/** The module of a profile; by default, of any profile. */
export type Gc<Name extends ProfileName = ProfileName> = GcByProfile[Name];

/** Every name that some version has. */
export type EveryName = GcModern & GcDebugFilters;
