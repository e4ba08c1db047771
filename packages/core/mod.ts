/**
 * A reference-counting heap with Python's object model: containers, instances, weakrefs, finalizers
 * and host types. `@pygc/gc-api` adds the cycle collector.
 *
 * @module
 */

export {
  AttributeError,
  ForeignObjectError,
  HeapError,
  IndexError,
  MemoryError,
  OverReleaseError,
  TraverseError,
  UseAfterFreeError,
} from "./errors.ts";
export { Heap, type HeapOptions } from "./heap.ts";
export type { ClassOptions, HeapClass } from "./objects/class.ts";
export { decref, incref } from "./objects/counting.ts";
export { Dict } from "./objects/dict.ts";
export { GcObject, type GcObjectOptions } from "./objects/gc_object.ts";
export { Instance } from "./objects/instance.ts";
export { List } from "./objects/list.ts";
export { HeapSet } from "./objects/set.ts";
export { Tuple } from "./objects/tuple.ts";
export type { Atom, Value } from "./objects/value.ts";
export { Weakref } from "./objects/weakref.ts";
export type { Unraisable } from "./unraisable.ts";
