import type { Heap } from "../heap.ts";
import { registerNewObject } from "../lifetime/tracking.ts";
import { disposeOf, release } from "../lifetime/death.ts";
import { OverReleaseError, UseAfterFreeError } from "../lifetime/errors.ts";
import { DISPOSE } from "../lifetime/handle.ts";
import { MAX_COUNT, stateOf } from "../lifetime/heap_state.ts";
import { outsideScopes } from "../lifetime/scope.ts";
import { pushCell, reserveCells } from "../storage/cell_arrays.ts";
import { DISPOSES } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { HoldIndex } from "../storage/hold_index.ts";
import { type BoxOptions, checkBoxOptions, checkWeight } from "./box_options.ts";
import { Builtin, refuseSubclass } from "./internal/builtin.ts";
import { addressOf, type GcObject, isAlive, labelOf, liveRef, ownerOf } from "./gc_object.ts";
import { checkValue, checkValues, holding, isAtom, ownedCell } from "./internal/value.ts";

/** About the size of an object, so that a weight can be counted in allocations. */
const BYTES_PER_ALLOCATION = 100;
/** The most that weights can add to count 0. It stays below the limit that turns collection off. */
const MAX_ALLOCATIONS = MAX_COUNT >> 1;

/** Up to this many holds, a search is faster and smaller than an index. */
const MAX_SEARCHED_HOLDS = 32;

/** How many boxes the heap has made after this one. */
export let ageOf: (box: Box) => number;

/** Any JS value on the heap. It owns a reference for each {@linkcode Box.hold}. */
export class Box<T = unknown> extends Builtin {
  #value: T | undefined;
  #dispose: ((value: never) => unknown) | undefined;
  #isClosed = false;
  #index: HoldIndex | undefined = undefined;
  #weight = 0;
  readonly #number: number;

  /** The same as `heap.box(value, options)`. */
  constructor(heap: Heap, value: T, options: BoxOptions<T> = {}) {
    refuseSubclass(new.target, Box);
    const state = stateOf(heap);
    const { dispose, holds, weight } = checkBoxOptions(value, options);
    const held = checkValues(state, holds).filter((each) => !isAtom(each));
    super(state, dispose ? DISPOSES : 0, held.length);
    held.forEach((object, i) => state.store.setCell(addressOf(this), i, ownedCell(state, object)));
    this.#value = value;
    this.#dispose = dispose;
    this.#number = ++state.boxesMade;
    this.weight = weight;
    registerNewObject(state, addressOf(this), true);
  }

  /** `"box"`. */
  override get typeName(): string {
    return "box";
  }

  /** The value. Throws a `UseAfterFreeError` once the box is freed or closed. */
  get value(): T {
    this.#checkOpen();
    return this.#value as T;
  }

  /** The bytes that the value holds outside the heap. Set it when they change. Closing makes it 0. */
  get weight(): number {
    liveRef(this);
    return this.#weight;
  }

  set weight(bytes: number) {
    this.#checkOpen();
    this.#reweigh(checkWeight(bytes));
    if (bytes > 0) ownerOf(this).store.setFlags(addressOf(this), DISPOSES);
  }

  /** Whether the value is gone, because the box has been closed, disposed of or freed. */
  get isClosed(): boolean {
    return this.#isClosed || !isAlive(this);
  }

  /**
   * Runs `dispose` now, even if other boxes hold this one. It does nothing the second time. The box
   * keeps its holds, and must still be released.
   *
   * @returns A promise that resolves when `dispose` is done. An error goes to the unraisable hook.
   */
  close(): Promise<void> {
    const state = ownerOf(this);
    const ref = liveRef(this);
    if (!this.#isClosed) state.store.setFlags(ref, DISPOSES);
    holding(state, [this], () => outsideScopes(state, () => disposeOf(state, ref)));
    const waiting = isAlive(this) && state.pendingDisposals.get(ref);
    return new Promise((resolve) => waiting ? waiting.push(resolve) : resolve());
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

  #checkOpen(): void {
    liveRef(this);
    if (!this.#isClosed) return;
    throw new UseAfterFreeError(`the value of ${labelOf(this)} was used after its dispose()`);
  }

  #reweigh(bytes: number): void {
    const state = ownerOf(this);
    const gain = inAllocations(bytes) - inAllocations(this.#weight);
    this.#weight = bytes;
    state.weight += gain;
    state.allocations = Math.max(0, Math.min(state.allocations + gain, MAX_ALLOCATIONS));
  }

  static {
    ageOf = (box) => ownerOf(box).boxesMade - box.#number;
    Object.defineProperty(this.prototype, DISPOSE, {
      value(this: Box): unknown {
        const [value, dispose] = [this.#value, this.#dispose];
        this.#value = this.#dispose = undefined;
        this.#isClosed = true;
        this.#reweigh(0);
        return dispose?.(value as never);
      },
    });
  }
}

function inAllocations(bytes: number): number {
  return Math.min(Math.ceil(bytes / BYTES_PER_ALLOCATION), MAX_ALLOCATIONS);
}

function checkObject(box: Box, object: GcObject): number {
  const ref = checkValue(ownerOf(box), object);
  if (ref !== 0) return ref;
  throw new TypeError(`a box holds heap objects, and ${String(object)} is an atom`);
}
