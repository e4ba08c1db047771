import type { Heap } from "../heap.ts";
import { die } from "../lifetime/death.ts";
import { type HeapState, MAX_COUNT, stateOf } from "../lifetime/heap_state.ts";
import { hex, label } from "../lifetime/labels.ts";
import type { Atom } from "../storage/atom_table.ts";
import * as Flag from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { allocateHost, fieldsOf, registerHost } from "./internal/host_allocation.ts";
import { foreign, notAValue, overRelease, useAfterFree } from "./internal/misuse.ts";

const { HOOKS_UNCHECKED } = Flag;

/** What a container can hold. */
export type Value = GcObject | Atom;

/** How a host type takes part in collection. */
export interface GcObjectOptions {
  /**
   * With `false` the collector never sees the object, like an extension type without gc support.
   * It is still counted and cleared, but a cycle through it is never collected.
   */
  readonly tracked?: boolean;
}

/** Where an object is stored. Every `GcObject` has these, under names that no user would pick. */
interface Located {
  pygcState: HeapState;
  pygcRef: Ref;
}

/** The heap state of an object, alive or not. */
export function ownerOf(object: GcObject): HeapState {
  return (object as unknown as Located).pygcState;
}

/** The address that an object has or had. */
export function addressOf(object: GcObject): Ref {
  return (object as unknown as Located).pygcRef;
}

/** The address of an object that must be alive. */
export function liveRef(object: GcObject): Ref {
  const ref = addressOf(object);
  checkAlive(ownerOf(object), ref, object);
  return ref;
}

/**
 * The `pygcRef` of any JS object, or 0. Only the heap can tell whether the address is really its.
 */
export function addressIfAny(value: object): Ref {
  const ref = (value as Partial<Located>).pygcRef;
  return typeof ref === "number" && ref > 0 ? ref : 0;
}

/** Reads both of a host object's properties at once. */
export let locationOf: (host: GcObject) => Located;

/**
 * A reference-counted object. Making one gives the caller one reference.
 *
 * A host type extends `owning(GcObject, fields)`. Or it extends this class itself, calls `incref()`
 * on each object that it keeps, reports those in `traverse` and releases them in `clear`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { GcObject, Heap, type Value } from "@pygc/core";
 *
 * class Cell extends GcObject {
 *   #content: GcObject | null;
 *   constructor(heap: Heap, content: GcObject) {
 *     super(heap);
 *     this.#content = content.incref();
 *   }
 *   traverse(visit: (value: Value) => void) {
 *     visit(this.#content);
 *   }
 *   clear() {
 *     const content = this.#content;
 *     this.#content = null;
 *     content?.decref();
 *   }
 * }
 *
 * const heap = new Heap();
 * using list = heap.list();
 * {
 *   using _cell = new Cell(heap, list);
 *   assert.equal(list.refcount, 2);
 * }
 * assert.equal(list.refcount, 1);
 * ```
 */
export abstract class GcObject implements Disposable {
  // This field is private, so that it does not show when a user lists or copies a host's
  // properties. It is a single field, because V8 is slow to add private fields to objects of many
  // classes.
  readonly #location = { pygcState: undefined as unknown as HeapState, pygcRef: 0 };
  /** @internal */
  declare protected readonly pygcState: HeapState;
  /** @internal */
  declare protected readonly pygcRef: Ref;

  /** Allocates the object on `heap`. This may start an automatic collection. */
  constructor(heap: Heap, options?: GcObjectOptions) {
    const location = this.#location;
    const state = location.pygcState = stateOf(heap);
    const ref = location.pygcRef = allocateHost(
      state,
      this,
      new.target,
      options?.tracked !== false,
    );
    state.onPin?.(this);
    registerHost(state, ref);
  }

  /** Calls `visit` once for each reference that the object owns. Atoms may be passed too. */
  abstract traverse(visit: (value: Value) => void): void;

  /** Releases every reference that the object owns. It runs at death, and to break a cycle. */
  abstract clear(): void;

  /** Python's `__del__`: runs before the object is cleared, once in its lifetime. */
  protected finalize?(): void;

  /** CPython's `tp_del`: runs at every death by count, and makes a cycle uncollectable. */
  protected legacyFinalize?(): void;

  /** The heap that made the object. */
  get heap(): Heap {
    return this.pygcState.heap as Heap;
  }

  /** The name that errors and debug output give the type. A host type's is that of its class. */
  get typeName(): string {
    return this.constructor.name || "object";
  }

  /** How many references there are to the object: 0 once it has been freed. */
  get refcount(): number {
    const { store } = this.pygcState;
    return store.isAlive(this.pygcRef, this) ? store.refcount(this.pygcRef) : 0;
  }

  /** Takes one more reference, which the caller must release. */
  incref(): this {
    const { pygcState, pygcRef } = this.#location;
    increfAt(pygcState, pygcRef, this);
    return this;
  }

  /** Releases a reference that the caller owns. If it is the last, the object dies now. */
  decref(): void {
    const { pygcState, pygcRef } = this.#location;
    decrefAt(pygcState, pygcRef, this);
  }

  /** Releases one reference at the end of a `using` block. */
  declare [Symbol.dispose]: () => void;

  /** The type and address, such as `<list 0x400>`. */
  toString(): string {
    return labelOf(this);
  }

  static {
    locationOf = (host) => host.#location;
    Object.defineProperties(this.prototype, {
      pygcState: {
        get(this: GcObject): HeapState {
          return this.#location.pygcState;
        },
      },
      pygcRef: {
        get(this: GcObject): Ref {
          return this.#location.pygcRef;
        },
      },
    });
    // Where the symbol is missing, compiled `using` looks for the registered one.
    Object.defineProperty(this.prototype, Symbol.dispose ?? Symbol.for("Symbol.dispose"), {
      value(this: GcObject): void {
        this.decref();
      },
      writable: true,
      configurable: true,
    });
  }
}

/** The address of a value that must be a live object of this heap. */
export function refOn(state: HeapState, value: object): Ref {
  const ref = addressIfAny(value);
  if (state.store.isAlive(ref, value as GcObject)) return ref;
  throw unusable(state, value);
}

/** The object at an address. The lower layers know it only as a `Handle`. */
export function objectAt(state: HeapState, ref: Ref): GcObject {
  return state.store.handle(ref) as GcObject;
}

/** Like `toString`, which a host type may have replaced. */
export function labelOf(object: GcObject): string {
  return label(object, addressOf(object));
}

/** The address as debug output shows it. */
export function addressText(object: GcObject): string {
  return hex(addressOf(object));
}

/** Throws unless the object is alive. It is for a caller that has read its state and address. */
export function checkAlive(state: HeapState, ref: Ref, object: GcObject): void {
  if (!state.store.isAlive(ref, object)) throw unusable(state, object);
}

export function isAlive(object: GcObject): boolean {
  return ownerOf(object).store.isAlive(addressOf(object), object);
}

/** `incref`, for a caller that has read the object's state and address. */
export function increfAt(state: HeapState, ref: Ref, object: GcObject): void {
  checkAlive(state, ref, object);
  state.store.pin(ref);
  state.onPin?.(object);
}

/** `decref`, for a caller that has read the object's state and address. */
export function decrefAt(state: HeapState, ref: Ref, object: GcObject): void {
  const count = state.store.unpin(ref, object, HOOKS_UNCHECKED);
  if (count <= 0 || state.hostObjects > 0) finishRelease(state, object, ref, count);
}

/** The slow path of `decref`. A count of -1 means that the fast path has released nothing. */
function finishRelease(state: HeapState, object: GcObject, ref: Ref, count: number): void {
  if (count < 0) return inspectAndRelease(state, object, ref);
  if (state.hostObjects > 0) {
    // This lets the collector compare what host objects release with what they report.
    state.decrefs = (state.decrefs + 1) & MAX_COUNT;
    state.releasedWhileReading?.add(ref);
  }
  if (count === 0) die(state, ref);
}

function inspectAndRelease(state: HeapState, object: GcObject, ref: Ref): void {
  const isDue = isAlive(object) && state.store.hasAny(ref, HOOKS_UNCHECKED);
  const mistake = isDue ? fieldsOf(object.constructor)?.inspect(object) : undefined;
  const count = state.store.unpin(ref, object, 0);
  if (count < 0) throw overRelease(labelOf(object), isAlive(object));
  finishRelease(state, object, ref, count);
  if (mistake) throw mistake;
}

function unusable(state: HeapState, value: object): Error {
  if (!(value instanceof GcObject)) return notAValue(value);
  return (ownerOf(value) === state ? useAfterFree : foreign)(labelOf(value));
}
