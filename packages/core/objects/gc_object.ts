import type { Heap } from "../heap.ts";
import { die } from "../lifetime/death.ts";
import { type HeapState, NEVER, stateOf } from "../lifetime/heap_state.ts";
import { hex, label } from "../lifetime/labels.ts";
import type { Atom } from "../storage/atom_table.ts";
import * as Flag from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { allocateHost, announceHost, fieldsOf } from "./host_birth.ts";
import { foreign, notAValue, overRelease, useAfterFree } from "./misuse.ts";

const { UNINSPECTED } = Flag;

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

/** What a built-in type passes in place of options. It announces its own birth, once filled. */
export class Shape implements GcObjectOptions {
  declare readonly tracked?: boolean;
  constructor(readonly flags: number, public length = 0) {}
}

/** The heap state of an object, alive or not. */
export let ownerOf: (object: GcObject) => HeapState;
/** The address that an object has or had. */
export let addressOf: (object: GcObject) => Ref;
/** The address of an object that must be alive. */
export let liveRef: (object: GcObject) => Ref;
/** The address that a JS object has or had, or 0 if it is of no heap. */
export let addressIfAny: (value: object) => Ref;
/**
 * {@linkcode addressOf} for instances alone: V8 is quick to read a field where it sees few classes.
 */
export let addressOfInstance: (instance: GcObject) => Ref;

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
  readonly #state: HeapState;
  readonly #ref: Ref = 0;

  /** Allocates the object on `heap`. This may start an automatic collection. */
  constructor(heap: Heap, options?: GcObjectOptions) {
    const state = this.#state = stateOf(heap);
    if (options instanceof Shape) {
      this.#ref = state.store.allocate(this, options.flags, options.length);
      state.onPin?.(this);
    } else {
      const ref = this.#ref = allocateHost(state, this, new.target, options?.tracked !== false);
      state.onPin?.(this);
      announceHost(state, ref);
    }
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
    return this.#state.heap as Heap;
  }

  /** The name that errors and debug output give the type. A host type's is that of its class. */
  get typeName(): string {
    return this.constructor.name || "object";
  }

  /** How many references there are to the object: 0 once it has been freed. */
  get refcount(): number {
    const { store } = this.#state;
    return store.isAlive(this.#ref, this) ? store.refcount(this.#ref) : 0;
  }

  /** Takes one more reference, which the caller must release. */
  incref(): this {
    const state = this.#state;
    const ref = this.#ref;
    if (!state.store.isAlive(ref, this)) throw unusable(state, this);
    state.store.pin(ref);
    state.onPin?.(this);
    return this;
  }

  /** Releases a reference that the caller owns. If it is the last, the object dies now. */
  decref(): void {
    const state = this.#state;
    const ref = this.#ref;
    const count = state.store.unpin(ref, this, UNINSPECTED);
    if (count <= 0 || state.hostObjects > 0) finishRelease(state, this, ref, count);
  }

  /** Releases one reference at the end of a `using` block. */
  declare [Symbol.dispose]: () => void;

  /** The type and address, such as `<list 0x400>`. */
  toString(): string {
    return labelOf(this);
  }

  static {
    ownerOf = (object) => object.#state;
    addressOf = (object) => object.#ref;
    addressOfInstance = (instance) => instance.#ref;
    liveRef = (object) => {
      const ref = object.#ref;
      if (object.#state.store.isAlive(ref, object)) return ref;
      throw unusable(object.#state, object);
    };
    addressIfAny = (value) => {
      // Where there are many classes, this is one look-up fewer than `#ref in value`.
      try {
        return (value as GcObject).#ref;
      } catch {
        return 0;
      }
    };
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

/** The floors below know an object only as a handle. */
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

/** Throws unless the object, of which the caller has the state and address at hand, is alive. */
export function checkAlive(state: HeapState, ref: Ref, object: GcObject): void {
  if (!state.store.isAlive(ref, object)) throw unusable(state, object);
}

export function isAlive(object: GcObject): boolean {
  return ownerOf(object).store.isAlive(addressOf(object), object);
}

/** The rarer part of `decref`. A count of -1 means that nothing has been released yet. */
function finishRelease(state: HeapState, object: GcObject, ref: Ref, count: number): void {
  if (count < 0) return inspectAndRelease(state, object, ref);
  if (state.hostObjects > 0) {
    // This lets the collector compare what host objects release with what they report.
    state.decrefs = (state.decrefs + 1) & NEVER;
    state.releasedWhileReading?.add(ref);
  }
  if (count === 0) die(state, ref);
}

function inspectAndRelease(state: HeapState, object: GcObject, ref: Ref): void {
  const isDue = isAlive(object) && state.store.hasAny(ref, UNINSPECTED);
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
