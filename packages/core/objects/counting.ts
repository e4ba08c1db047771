import { GcObject, liveRef, type Value } from "./gc_object.ts";

/**
 * Takes a reference to a value. It does nothing to an atom.
 *
 * @param value An atom, or a live heap object.
 * @returns The value. The caller must release it.
 * @throws {UseAfterFreeError} If the object has been freed.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { decref, Heap, incref } from "@pygc/core";
 *
 * const heap = new Heap();
 * using list = heap.list();
 * incref(list);
 * assert.equal(list.refcount, 2);
 * decref(list);
 * assert.equal(incref("an atom"), "an atom");
 * ```
 */
export function incref<T extends Value>(value: T): T {
  if (value instanceof GcObject) value.incref();
  return value;
}

/**
 * Releases a reference that the caller owns. It does nothing to an atom.
 *
 * @param value An atom, or a heap object, which dies now if this was its last reference.
 * @throws {OverReleaseError} If the program owns no reference to the object.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { decref, Heap } from "@pygc/core";
 *
 * const heap = new Heap();
 * for (const value of [heap.list(), 1, null]) decref(value);
 * assert.equal(heap.size, 0);
 * ```
 */
export function decref(value: Value): void {
  if (value instanceof GcObject) value.decref();
}

/**
 * Guards a host type's method that uses no owned field against use after free.
 *
 * @param object Usually `this`.
 * @throws {UseAfterFreeError} If the object has been freed.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { assertAlive, Heap, UseAfterFreeError } from "@pygc/core";
 *
 * const heap = new Heap();
 * const list = heap.list();
 * list.decref();
 * assert.throws(() => assertAlive(list), UseAfterFreeError);
 * ```
 */
export function assertAlive(object: GcObject): void {
  liveRef(object);
}
