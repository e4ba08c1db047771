import type { Heap } from "../heap.ts";
import { announceBirth } from "../lifetime/birth.ts";
import { release } from "../lifetime/death.ts";
import { OverReleaseError, UseAfterFreeError } from "../lifetime/errors.ts";
import { DISPOSE } from "../lifetime/handle.ts";
import { NEVER, stateOf } from "../lifetime/heap_state.ts";
import { pushCell, reserveCells } from "../storage/cell_runs.ts";
import { DISPOSES } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { HoldIndex } from "../storage/hold_index.ts";
import { Builtin, refuseSubclass } from "./builtin.ts";
import { addressOf, type GcObject, labelOf, liveRef, ownerOf } from "./gc_object.ts";
import { checkValue, ownedCell } from "./value.ts";

/** About the size of an object, so that a weight can be counted in allocations. */
const BYTES_PER_ALLOCATION = 100;
/** Far enough below the limit that means "never" for no weight to reach it. */
const MAX_ALLOCATIONS = NEVER >> 1;

/** Up to this many holds, a search is faster and smaller than an index. */
const MAX_SEARCHED_HOLDS = 32;

/** What a box does with its value. */
export interface BoxOptions<T> {
  /**
   * Frees the value. It runs once, after the finalizers, and before that of any box that this one
   * reaches, unless that box reaches this one too.
   */
  readonly dispose?: (value: T) => void;
  /**
   * The bytes that the value holds outside the heap. They bring automatic collections on sooner.
   */
  readonly weight?: number;
}

/** How many boxes its heap has made since. */
export let ageOf: (box: Box) => number;

/** Any JS value on the heap. It owns a reference for each {@linkcode Box.hold}. */
export class Box<T = unknown> extends Builtin {
  #value: T | undefined;
  #dispose: ((value: never) => void) | undefined;
  #isDisposed = false;
  #index: HoldIndex | undefined = undefined;
  readonly #weight: number;
  readonly #number: number;

  /** The same as `heap.box(value, options)`. */
  constructor(heap: Heap, value: T, options: BoxOptions<T> = {}) {
    refuseSubclass(new.target, Box);
    const { dispose, weight = 0 } = checked(options);
    super(stateOf(heap), dispose || weight > 0 ? DISPOSES : 0, 0);
    const state = ownerOf(this);
    this.#value = value;
    this.#dispose = dispose;
    this.#weight = Math.min(Math.ceil(weight / BYTES_PER_ALLOCATION), MAX_ALLOCATIONS);
    this.#number = ++state.boxesMade;
    if (weight > 0) {
      state.weight += this.#weight;
      state.allocations = Math.min(state.allocations + this.#weight, MAX_ALLOCATIONS);
    }
    announceBirth(state, addressOf(this), true);
  }

  /** `"box"`. */
  override get typeName(): string {
    return "box";
  }

  /** The value. Throws a `UseAfterFreeError` once the box is freed, or its `dispose` has run. */
  get value(): T {
    liveRef(this);
    if (!this.#isDisposed) return this.#value as T;
    throw new UseAfterFreeError(`the value of ${labelOf(this)} was used after its dispose()`);
  }

  /** Takes a reference to the object, which therefore outlives this box. Returns the box. */
  hold(object: GcObject): this {
    const state = ownerOf(this);
    const ref = liveRef(this);
    const target = checkObject(this, object);
    reserveCells(state.store, ref, 1);
    this.#currentIndex()?.add(target);
    pushCell(state.store, ref, ownedCell(state, object));
    return this;
  }

  /** Releases a reference that {@linkcode Box.hold} took. */
  drop(object: GcObject): void {
    const ref = liveRef(this);
    const target = checkObject(this, object);
    if (this.#remove(ref, target)) release(ownerOf(this), target);
    else throw new OverReleaseError(`${labelOf(this)} does not hold ${labelOf(object)}`);
  }

  #remove(ref: Ref, target: Ref): boolean {
    const { store } = ownerOf(this);
    if (store.length(ref) > MAX_SEARCHED_HOLDS) {
      return (this.#currentIndex() ?? (this.#index = new HoldIndex(store, ref))).remove(target);
    }
    const at = store.findCell(ref, target);
    if (at < 0) return false;
    store.shiftCells(ref, at + 1, at);
    store.resize(ref, store.length(ref) - 1);
    return true;
  }

  #currentIndex(): HoldIndex | undefined {
    return this.#index?.isCurrent ? this.#index : this.#index = undefined;
  }

  static {
    ageOf = (box) => ownerOf(box).boxesMade - box.#number;
    Object.defineProperty(this.prototype, DISPOSE, {
      value(this: Box): void {
        const [value, dispose, state] = [this.#value, this.#dispose, ownerOf(this)];
        this.#value = this.#dispose = undefined;
        this.#isDisposed = true;
        state.weight -= this.#weight;
        state.allocations = Math.max(0, state.allocations - this.#weight);
        dispose?.(value as never);
      },
    });
  }
}

function checked<T>(options: BoxOptions<T>): BoxOptions<T> {
  if (typeof options !== "object" || options === null) {
    throw new TypeError("a box's options must be an object, such as { dispose }");
  }
  const { dispose, weight = 0 } = options;
  for (const name in dispose ? {} : options) {
    if (typeof options[name as "dispose"] !== "function") continue;
    throw new TypeError(`a box has no option '${name}'. The function that frees it is 'dispose'`);
  }
  if (dispose !== undefined && typeof dispose !== "function") {
    throw new TypeError(`a box's dispose must be a function, not a ${typeof dispose}`);
  }
  if (Number.isFinite(weight) && weight >= 0) return options;
  throw new RangeError(`a box's weight must be a number of bytes, not ${String(weight)}`);
}

function checkObject(box: Box, object: GcObject): number {
  const ref = checkValue(ownerOf(box), object);
  if (ref !== 0) return ref;
  throw new TypeError(`a box holds heap objects, and ${String(object)} is an atom`);
}
