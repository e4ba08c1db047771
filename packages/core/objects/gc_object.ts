import type { Heap } from "../heap.ts";
import { announceBirth } from "../lifetime/birth.ts";
import { die } from "../lifetime/death.ts";
import { ForeignObjectError, OverReleaseError, UseAfterFreeError } from "../lifetime/errors.ts";
import { type HeapState, NEVER, stateOf } from "../lifetime/heap_state.ts";
import { hex, label } from "../lifetime/labels.ts";
import type { Atom } from "../storage/atom_table.ts";
import { HOST, OPTED_OUT } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";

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
  constructor(readonly flags: number, readonly length = 0) {}
}

const TRACKED_HOST = new Shape(HOST);
const UNTRACKED_HOST = new Shape(HOST | OPTED_OUT);

/** The heap state of an object, alive or not. */
export let ownerOf: (object: GcObject) => HeapState;
/** The address that an object has or had. */
export let addressOf: (object: GcObject) => Ref;
/** The address of an object that must be alive. */
export let liveRef: (object: GcObject) => Ref;
/** The address of a value that must be a live object of this heap. */
export let refOn: (state: HeapState, value: object) => Ref;

/**
 * A reference-counted object. Making one gives the caller one reference.
 *
 * A host type extends this class, calls `incref()` on each object that it keeps, reports those in
 * `traverse` and releases them in `clear`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { GcObject, Heap, type Value } from "@pygc/core";
 *
 * class Box extends GcObject {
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
 *   using _box = new Box(heap, list);
 *   assert.equal(list.refcount, 2);
 * }
 * assert.equal(list.refcount, 1);
 * ```
 */
export abstract class GcObject implements Disposable {
  readonly #state: HeapState;
  readonly #ref: Ref;

  /** Allocates the object on `heap`. This may start an automatic collection. */
  constructor(heap: Heap, options?: GcObjectOptions) {
    const state = this.#state = stateOf(heap);
    const shape = options instanceof Shape ? options : hostShape(options);
    this.#ref = state.store.allocate(this, shape.flags, shape.length);
    state.onPin?.(this);
    if (shape !== options) announceHost(state, this.#ref, shape === TRACKED_HOST);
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
    this.#state.store.pin(liveRef(this));
    this.#state.onPin?.(this);
    return this;
  }

  /** Releases a reference that the caller owns. If it is the last, the object dies now. */
  decref(): void {
    const state = this.#state;
    const count = state.store.unpin(this.#ref, this);
    if (count < 0) throw overRelease(this);
    if (state.hostObjects > 0) noteRelease(state, this.#ref);
    if (count === 0) die(state, this.#ref);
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
    liveRef = (object) => {
      if (object.#state.store.isAlive(object.#ref, object)) return object.#ref;
      throw useAfterFree(object);
    };
    refOn = (state, value) => {
      if (#ref in value && state.store.isAlive(value.#ref, value)) return value.#ref;
      throw unusable(state, value);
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

export function isAlive(object: GcObject): boolean {
  return ownerOf(object).store.isAlive(addressOf(object), object);
}

function hostShape(options: GcObjectOptions | undefined): Shape {
  return options?.tracked === false ? UNTRACKED_HOST : TRACKED_HOST;
}

function announceHost(state: HeapState, ref: Ref, tracked: boolean): void {
  state.hostObjects++;
  if (tracked) announceBirth(state, ref, true);
}

/** Lets the collector compare what host objects release with what they report. */
function noteRelease(state: HeapState, ref: Ref): void {
  state.decrefs = (state.decrefs + 1) & NEVER;
  state.releasedWhileReading?.add(ref);
}

function unusable(state: HeapState, value: object): Error {
  if (value instanceof GcObject) {
    return ownerOf(value) === state ? useAfterFree(value) : foreign(value);
  }
  return new TypeError(
    `a JS ${Array.isArray(value) ? "array" : typeof value} is not a heap value. ` +
      "Use a primitive or a heap container, or wrap it in a class that extends GcObject",
  );
}

function useAfterFree(object: GcObject): Error {
  return new UseAfterFreeError(
    `${labelOf(object)} was used after it had been freed. ` +
      "What is read or listed is borrowed: call incref() to keep it",
  );
}

function foreign(object: GcObject): Error {
  return new ForeignObjectError(
    `${labelOf(object)} belongs to another heap. Heaps share nothing: make the object on this one`,
  );
}

function overRelease(object: GcObject): Error {
  const why = isAlive(object) ? "the program owns none of its references" : "it is already freed";
  return new OverReleaseError(
    `${labelOf(object)} was released once too often: ${why}. ` +
      "Release only what you made or called incref() on, with decref() or `using` but not both",
  );
}
