import { AtomTable } from "../storage/atom_table.ts";
import type { Ref } from "../storage/headers.ts";
import { Store } from "../storage/store.ts";
import type { Handle } from "./handle.ts";
import { type ObjectRules, PLAIN_RULES } from "./rules.ts";
import type { Sinks } from "./unraisable.ts";
import { WeakTable } from "./weak_table.ts";

/** The largest count that stays a small integer in every JS engine. */
export const NEVER = 2 ** 30 - 1;

/** One call of `heap.scope`. */
export interface Scope {
  /** The objects that it has a reference to. `~ref` stands for one that it flagged as read. */
  readonly held: number[];
  isOpen: boolean;
}

/** All that one heap knows. The modules of this package share it; users never see it. */
export class HeapState {
  readonly heap: Sinks;
  // Declared, so that it is never undefined, and V8 need not check its type at each use.
  declare readonly store: Store<Handle>;
  readonly atoms: AtomTable = new AtomTable();
  readonly weak: WeakTable;
  rules: ObjectRules = PLAIN_RULES;

  /** Containers made minus containers freed, never below 0. A policy resets it. */
  allocations = 0;
  /** {@linkcode alarm} is called by each allocation that takes the count above this. */
  allocationLimit = NEVER;
  alarm: () => void = () => {};
  /** The object whose allocation is calling the alarm, or 0. */
  newborn: Ref = 0;

  /** What the boxes that are not yet disposed of weigh, in allocations. */
  weight = 0;
  boxesMade = 0;

  /** The deaths in progress, each inside the one before: the object, then its next cell. */
  readonly dying: number[] = [];
  /**
   * How many of those were begun by a release in the program's code, and so are on the JS stack.
   */
  hookDepth = 0;
  /** Objects that reached zero too deep on the JS stack. They die when the hook returns. */
  readonly postponedDeaths: Ref[] = [];
  /** Objects that reached zero beyond the rules' depth. They die after the outermost. */
  readonly deferredDeaths: Ref[] = [];
  isDraining = false;
  /** Cells taken out of a container that have yet to be released. */
  readonly detachedCells: number[] = [];
  /** References that the heap holds for the length of a hook, a phase, a scope or a `dispose`. */
  temporaryHolds = 0;
  /** The innermost open scope. It is `undefined` while a hook runs, until that opens its own. */
  scope: Scope | undefined = undefined;
  /** Whether a collection is running. No other may start then. */
  isCollecting = false;

  /** The boxes whose `dispose` returned a promise that has not settled, and what waits for each. */
  readonly pendingDisposals: Map<Ref, (() => void)[]> = new Map();
  /** The callers of `heap.settled()` that are still waiting. */
  readonly onSettled: (() => void)[] = [];

  /** Untracked lists of which the heap itself owns one reference. */
  readonly permanentLists: Ref[] = [];

  /** Told of each reference that the program gains, for finding a forgotten release. */
  onPin: ((object: Handle) => void) | undefined = undefined;

  /** Makes the call of a host's `clear`, for finding one that leaves a field out. */
  aroundClear: ((host: Handle, clear: () => void) => void) | undefined = undefined;

  /** Goes up with each finalizer and weakref callback, so as to show whether any has run. */
  hookCalls = 0;

  /** Objects with owned fields that the collector does not see. */
  unseenHolders = 0;

  hostObjects = 0;
  /** The host whose `traverse` the heap is calling. */
  hostBeingRead: Handle | undefined = undefined;
  /** While host objects are being read, every object that `decref` is called on. */
  releasedWhileReading: Set<Ref> | undefined = undefined;
  /** Meanwhile, every host that is freed, since another object may take its address. */
  freedWhileReading: Set<Ref> | undefined = undefined;
  /** The calls of `decref` while there have been host objects, modulo 2^30. */
  decrefs = 0;

  constructor(heap: Sinks, maxObjects: number) {
    this.heap = heap;
    this.store = new Store(maxObjects);
    this.weak = new WeakTable(this.store);
  }
}

/** False inside most hooks, when the heap holds references that are in no cell and no pin. */
export function isAtRest(state: HeapState): boolean {
  return state.hookDepth + state.temporaryHolds + state.detachedCells.length === 0;
}

const STATE = Symbol("heap state");

export function attachState(heap: Sinks, maxObjects: number): void {
  Object.defineProperty(heap, STATE, { value: new HeapState(heap, maxObjects) });
}

export function stateOf(heap: Sinks): HeapState {
  const state = (heap as { [STATE]?: HeapState } | undefined)?.[STATE];
  return state ?? notAHeap();
}

function notAHeap(): never {
  throw new TypeError("expected a heap, such as gc.heap. A host type passes it to super()");
}
