import { releaseContents } from "../lifetime/contents.ts";
import { hold, letGo } from "../lifetime/death.ts";
import { GcObject, liveRef, ownerOf, type Value } from "./gc_object.ts";
import { visitCells } from "./value.ts";

/**
 * @internal An object whose references are in the heap's storage, where the collector reads them.
 */
export abstract class Builtin extends GcObject {
  /** Visits the contents in the order in which CPython does. */
  traverse(visit: (value: Value) => void): void {
    visitCells(ownerOf(this), liveRef(this), visit);
  }

  /** Releases the contents. */
  clear(): void {
    clearCells(this);
  }
}

export function clearCells(object: GcObject): void {
  const state = ownerOf(object);
  const ref = liveRef(object);
  // The contents may own the last reference to their container.
  hold(state, ref);
  releaseContents(state, ref);
  letGo(state, ref);
}

/** The collector reads a built-in type's cells directly, so it would ignore a subclass's hooks. */
export function refuseSubclass(made: object, builtin: object): void {
  if (made === builtin) return;
  throw new TypeError("a built-in container cannot be extended. Extend GcObject, and hold one");
}
