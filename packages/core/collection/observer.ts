import type { GcObject } from "../objects/gc_object.ts";

/** Sees the garbage, borrowed. Its methods may run any code but must not throw. */
export interface GarbageObserver {
  /** Whether to call `collectable`, asked once a collection. */
  wantsCollectable(): boolean;
  /** Called for each collectable object, before anything is done to any. */
  collectable(object: GcObject): void;
  /** Whether collectable objects are to be given to `save` and not cleared. */
  savesAll(): boolean;
  /** Called for each uncollectable object, after the rest have been freed. */
  uncollectable(object: GcObject): void;
  /** Takes a reference to an object that the collector will not free. */
  save(object: GcObject): void;
}

export const NO_OBSERVER: GarbageObserver = {
  wantsCollectable: () => false,
  collectable() {},
  savesAll: () => false,
  uncollectable() {},
  save() {},
};
