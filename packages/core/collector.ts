import {
  collectRegion,
  exclusively,
  type Region,
  type RegionResult,
} from "./collection/collect_region.ts";
import { hostLoader } from "./collection/host_edges.ts";
import { referentsOf } from "./collection/host_reader.ts";
import type { GarbageObserver } from "./collection/observer.ts";
import type { Heap } from "./heap.ts";
import { type HeapState, MAX_COUNT, stateOf } from "./lifetime/heap_state.ts";
import type { ObjectRules } from "./lifetime/rules.ts";
import { addressOf, type GcObject, isAlive, objectAt, type Value } from "./objects/gc_object.ts";
import type { List } from "./objects/list.ts";
import { checkValue, keepInScope } from "./objects/internal/value.ts";
import { FINALIZED, NO_GC_SUPPORT } from "./storage/flags.ts";
import { type Space, UNTRACKED, YOUNG } from "./storage/spaces.ts";
import { IncrementalPass } from "./incremental/pass.ts";

/** The mechanism of cycle collection. A policy decides when to use it, and on what. */
export class Collector {
  /** The space that objects join when they become tracked. */
  readonly young: Space = YOUNG;
  /** The heap that it collects. */
  readonly heap: Heap;
  readonly #state: HeapState;

  /** Attaches a collector to a heap that is still empty. */
  constructor(heap: Heap, rules: ObjectRules) {
    this.heap = heap;
    this.#state = stateOf(heap);
    this.#state.rules = rules;
  }

  /** Count 0: containers made minus containers freed since the last reset, never below 0. */
  get allocations(): number {
    return this.#state.allocations;
  }

  /** The total weight of the boxes that are not yet disposed of, in allocations. */
  get weight(): number {
    return this.#state.weight;
  }

  /** Sets {@linkcode allocations} to 0. */
  resetAllocations(): void {
    this.#state.allocations = 0;
  }

  /** Calls `onThreshold` from each allocation that leaves {@linkcode allocations} above `limit`. */
  setTrigger(limit: number, onThreshold: () => void): void {
    this.#state.allocationLimit = Math.max(0, Math.min(limit, MAX_COUNT));
    this.#state.onThreshold = onThreshold;
  }

  /** Makes an empty space. A heap can have 27. */
  newSpace(): Space {
    return this.#state.store.newSpace();
  }

  /** Makes the chooser of increments for these spaces. A heap can have only one. */
  newIncrementalPass(spaces: readonly Space[]): IncrementalPass {
    const state = this.#state;
    const hosts = { load: hostLoader(state), count: () => state.hostObjects };
    return state.incrementalPass = new IncrementalPass(state.store, hosts, spaces);
  }

  /** How many objects and references collections and incremental passes have read so far. */
  get work(): number {
    return this.#state.store.work;
  }

  /** How many objects the spaces hold. */
  size(...spaces: readonly Space[]): number {
    return spaces.reduce((sum, space) => sum + this.#state.store.size(space), 0);
  }

  /** The members of the spaces in order, borrowed. */
  objects(spaces: readonly Space[]): GcObject[] {
    return this.#keepInScope(this.#members(spaces));
  }

  /** Moves all of `from` to the end of `into`. */
  merge(from: Space, into: Space): void {
    this.#state.store.merge(from, into);
  }

  /**
   * Runs a collection with its callbacks, outside any scope. Inside another collection it does
   * nothing, and returns `undefined`.
   */
  exclusively<T>(collection: () => T): T | undefined {
    return exclusively(this.#state, collection);
  }

  /** Collects one region. Only what {@linkcode exclusively} runs may call it. */
  collect(region: Region, observer: GarbageObserver): RegionResult {
    return collectRegion(this.#state, region, observer);
  }

  /** Shrinks the arrays that are mostly free. */
  trim(): void {
    this.#state.store.trim();
    this.#state.atoms.trim();
  }

  /** Throws unless the value is an atom or a live object of this heap. */
  check(value: Value): void {
    checkValue(this.#state, value);
  }

  /** Whether collections can see the value. */
  isTracked(value: Value): boolean {
    const ref = checkValue(this.#state, value);
    return ref !== 0 && this.#state.store.spaceOf(ref) !== UNTRACKED;
  }

  /** Whether the value supports collection and its finalizer has run. */
  isFinalized(value: Value): boolean {
    const ref = checkValue(this.#state, value);
    return ref !== 0 && (this.#state.store.flags(ref) & (FINALIZED | NO_GC_SUPPORT)) === FINALIZED;
  }

  /** What the value's `traverse` visits; nothing if it has no collector support. */
  referents(value: Value): Value[] {
    const ref = checkValue(this.#state, value);
    if (ref === 0 || this.#state.store.hasAny(ref, NO_GC_SUPPORT)) return [];
    return this.#keepInScope(referentsOf(this.#state, value as GcObject));
  }

  /** The members of the spaces that refer to any of the targets. */
  referrers(spaces: readonly Space[], targets: readonly Value[]): GcObject[] {
    const wanted = new Set(targets);
    const refers = (object: GcObject) =>
      isAlive(object) && addressOf(object) !== this.#state.objectBeingBuilt &&
      referentsOf(this.#state, object).some((value) => wanted.has(value));
    return this.#keepInScope(this.#members(spaces).filter(refers).filter(isAlive));
  }

  /** Makes a list that the heap owns for good, and that no count or listing includes. */
  newPermanentList(): List<GcObject> {
    const { store } = this.#state;
    const list = this.heap.list<GcObject>();
    const ref = addressOf(list);
    store.untrack(ref);
    store.addPins(ref, -1);
    this.#state.permanentLists.push(ref);
    this.#state.allocations--;
    store.excludeOneFromCount();
    return list;
  }

  #members(spaces: readonly Space[]): GcObject[] {
    const { store } = this.#state;
    return spaces.flatMap((space) => store.members(space).map((ref) => objectAt(this.#state, ref)));
  }

  #keepInScope<T extends Value>(values: T[]): T[] {
    for (const value of values) keepInScope(this.#state, value);
    return values;
  }
}
