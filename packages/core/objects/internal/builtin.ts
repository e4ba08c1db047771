import type { Heap } from "../../heap.ts";
import type { HeapState } from "../../lifetime/heap_state.ts";
import { releaseContents } from "../../lifetime/contents.ts";
import { endHold, hold } from "../../lifetime/death.ts";
import type { Ref } from "../../storage/headers.ts";
import { decrefAt, GcObject, increfAt, liveRef, ownerOf, type Value } from "../gc_object.ts";
import { visitCells } from "./value.ts";

/**
 * @internal An object whose references are in the heap's storage, where the collector reads them.
 *
 * The busiest built-in types have no `#private` field, not even that of `GcObject`. Once a program
 * has many classes, V8 takes 200 ns to make an object that has one, and 30 ns without.
 */
export abstract class Builtin extends GcObject {
  declare protected readonly pygcState: HeapState;
  declare protected readonly pygcRef: Ref;

  /** Allocates `length` empty cells. The subclass registers the object, once it has filled them. */
  constructor(state: HeapState, flags: number, length: number) {
    super(state.heap as Heap);
    this.pygcState = state;
    this.pygcRef = state.store.allocate(this, flags, length);
    state.onPin?.(this);
  }

  /** Takes one more reference, which the caller must release. */
  override incref(): this {
    increfAt(this.pygcState, this.pygcRef, this);
    return this;
  }

  /** Releases a reference that the caller owns. If it is the last, the object dies now. */
  override decref(): void {
    decrefAt(this.pygcState, this.pygcRef, this);
  }

  /** Visits the contents in the order in which CPython does. */
  traverse(visit: (value: Value) => void): void {
    visitCells(ownerOf(this), liveRef(this), visit);
  }

  /** Releases the contents. */
  clear(): void {
    clearCells(this);
  }

  static {
    // `super()` then skips the constructor of `GcObject`, whose prototype stays in the chain.
    Object.setPrototypeOf(this, class {});
    // The first two hide the getters of `GcObject`. The last two keep the heap's state out of JSON
    // and out of `console.log`.
    Object.defineProperties(this.prototype, {
      pygcState: { writable: true },
      pygcRef: { writable: true },
      toJSON: { value: () => ({}), writable: true },
      [Symbol.for("nodejs.util.inspect.custom")]: { value: GcObject.prototype.toString },
    });
  }
}

export function clearCells(object: GcObject): void {
  const state = ownerOf(object);
  const ref = liveRef(object);
  // The contents may own the last reference to their container.
  hold(state, ref);
  releaseContents(state, ref);
  endHold(state, ref);
}

/** The collector reads a built-in type's cells directly, so it would ignore a subclass's hooks. */
export function refuseSubclass(made: object, builtin: object): void {
  if (made === builtin) return;
  throw new TypeError("a built-in container cannot be extended. Extend GcObject, and hold one");
}
