/**
 * A reference-counting heap with Python's object model: containers, instances, weakrefs, finalizers
 * and host types. `@pygc/gc-api` adds the cycle collector.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Heap } from "@pygc/core";
 *
 * const heap = new Heap();
 * const closed: string[] = [];
 * heap.scope((own) => {
 *   const file = own(heap.box("notes.txt", { dispose: (name) => closed.push(name) }));
 *   own(heap.list([file]));
 * });
 * assert.deepEqual(closed, ["notes.txt"]);
 * ```
 *
 * @module
 */

export {
  ForeignObjectError,
  HeapError,
  OverReleaseError,
  TraverseError,
  UseAfterFreeError,
} from "./lifetime/errors.ts";
export { Heap, type HeapOptions } from "./heap.ts";
export { Box } from "./objects/box.ts";
export type { BoxOptions } from "./objects/box_options.ts";
export type { ClassOptions, HeapClass } from "./objects/class.ts";
export { assertAlive, decref, incref } from "./objects/counting.ts";
export { Dict } from "./objects/dict.ts";
export { AttributeError, IndexError, ValueError } from "./objects/errors.ts";
export { GcObject, type GcObjectOptions, type Value } from "./objects/gc_object.ts";
export type { KeyOptions } from "./objects/key_options.ts";
export { Instance } from "./objects/instance.ts";
export { List } from "./objects/list.ts";
export { owned } from "./objects/owned_accessor.ts";
export { type HostClass, type Owning, owning } from "./objects/owned_fields.ts";
export type { Own } from "./objects/scopes.ts";
export { HeapSet } from "./objects/set.ts";
export { Tuple } from "./objects/tuple.ts";
export type { Unraisable } from "./objects/unraisable.ts";
export { WeakKeyDict } from "./objects/weak_key_dict.ts";
export { WeakValueDict } from "./objects/weak_value_dict.ts";
export { Weakref, type WeakrefOptions } from "./objects/weakref.ts";
export type { Atom } from "./storage/atom_table.ts";
export { MemoryError } from "./storage/memory_error.ts";
