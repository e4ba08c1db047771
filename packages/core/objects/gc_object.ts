import type { Heap } from "../heap.ts";
import { announceBirth } from "../lifetime/birth.ts";
import { die } from "../lifetime/death.ts";
import { ForeignObjectError, OverReleaseError, UseAfterFreeError } from "../lifetime/errors.ts";
import { type HeapState, NEVER, stateOf } from "../lifetime/heap_state.ts";
import { hex, label } from "../lifetime/labels.ts";
import type { Atom } from "../storage/atom_table.ts";
import { HOST, OPTED_OUT, SLOTTED, UNINSPECTED } from "../storage/flags.ts";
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

/** The static member of a class that has owned fields. */
export const FIELDS: unique symbol = Symbol("owned fields");

/** What an object needs to know of its class's owned fields. */
export interface Fields {
  readonly names: readonly string[];
  flagsFor(type: { readonly prototype: object }, state: HeapState): number;
  /** Brings the object's flags up to date, and returns any mistake in its class. */
  inspect(object: GcObject): Error | undefined;
}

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
  readonly #ref: Ref;

  /** Allocates the object on `heap`. This may start an automatic collection. */
  constructor(heap: Heap, options?: GcObjectOptions) {
    const state = this.#state = stateOf(heap);
    if (options instanceof Shape) {
      this.#ref = state.store.allocate(this, options.flags, options.length);
      state.onPin?.(this);
      return;
    }
    const fields = fieldsOf(new.target);
    const flags = (fields ? fields.flagsFor(new.target, state) : HOST) |
      (options?.tracked === false ? OPTED_OUT : 0);
    this.#ref = state.store.allocate(this, flags, fields ? fields.names.length : 0);
    state.onPin?.(this);
    announceHost(state, this.#ref, flags);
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
    const mistake = state.store.hasAny(this.#ref, UNINSPECTED) ? inspect(this) : undefined;
    const count = state.store.unpin(this.#ref, this);
    if (count < 0) throw overRelease(this);
    if (state.hostObjects > 0) noteRelease(state, this.#ref);
    if (count === 0) die(state, this.#ref);
    if (mistake) throw mistake;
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

function fieldsOf(type: object): Fields | undefined {
  return (type as { [FIELDS]?: Fields })[FIELDS];
}

function announceHost(state: HeapState, ref: Ref, flags: number): void {
  if (flags & HOST) state.hostObjects++;
  if ((flags & OPTED_OUT) === 0) announceBirth(state, ref, true);
  else if (flags & SLOTTED) state.unseenHolders++;
}

function inspect(object: GcObject): Error | undefined {
  return isAlive(object) ? fieldsOf(object.constructor)?.inspect(object) : undefined;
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
      "Use a primitive or a heap container, or wrap it with heap.box()",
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
