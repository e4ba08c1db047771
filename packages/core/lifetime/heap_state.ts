import { AtomTable } from "../storage/atom_table.ts";
import type { Ref } from "../storage/headers.ts";
import { Store } from "../storage/store.ts";
import type { Handle } from "./handle.ts";
import { type ObjectRules, PLAIN_RULES } from "./rules.ts";
import type { Sinks } from "./unraisable.ts";
import { WeakTable } from "./weak_table.ts";

/** The largest count that stays a small integer in every JS engine. */
export const MAX_COUNT = 2 ** 30 - 1;

/** One call of `heap.scope`. */
export interface Scope {
  /** The objects that it has a reference to. `~ref` stands for one that it flagged as read. */
  readonly held: number[];
  isOpen: boolean;
}

/** The state of one heap. The modules of this package share it, and users never see it. */
export class HeapState {
  readonly heap: Sinks;
  // With `declare` the field is never undefined, so V8 need not check its type at each use.
  declare readonly store: Store<Handle>;
  readonly atoms: AtomTable = new AtomTable();
  readonly weak: WeakTable;
  rules: ObjectRules = PLAIN_RULES;

  /** Count 0: containers made minus containers freed, never below 0. A collection resets it. */
  allocations = 0;
  /** Each allocation that leaves count 0 above this calls {@linkcode onThreshold}. */
  allocationLimit = MAX_COUNT;
  onThreshold: () => void = () => {};
  /** The object whose allocation has started the running collection, or 0. */
  objectBeingBuilt: Ref = 0;

  /** The total weight of the boxes that are not yet disposed of, in allocations. */
  weight = 0;
  boxesMade = 0;

  /** The deaths in progress, outermost first, as pairs of an object and its next cell. */
  readonly dying: number[] = [];
  /** How many of the deaths in progress began in the program's code, and so use the JS stack. */
  hookDepth = 0;
  /** Objects that reached zero too deep on the JS stack. They die when the hook returns. */
  readonly postponedDeaths: Ref[] = [];
  /**
   * CPython's trashcan: deaths nested beyond `maxDeathDepth` wait here for the outermost to end.
   */
  readonly trashcan: Ref[] = [];
  isEmptyingTrashcan = false;
  /** Cells taken out of a container that have yet to be released. */
  readonly detachedCells: number[] = [];
  /** References that the heap holds for the length of a hook, a phase, a scope or a `dispose`. */
  temporaryHolds = 0;
  /** The innermost open scope. It is `undefined` while a hook runs, until that opens its own. */
  scope: Scope | undefined = undefined;
  /** Whether a collection is running. No other may start then. */
  isCollecting = false;
  /** On an incremental profile, lets `verify` check the invariants of the pass. */
  incrementalPass: { faultOf(ref: Ref): string | undefined } | undefined = undefined;

  /** The boxes whose `dispose` returned a promise that has not settled, and what waits for each. */
  readonly pendingDisposals: Map<Ref, (() => void)[]> = new Map();
  /** The callers of `heap.settled()` that are still waiting. */
  readonly onSettled: (() => void)[] = [];

  /** The untracked lists that the heap itself owns, such as `gc.garbage`. */
  readonly permanentLists: Ref[] = [];

  /** The debugger sets this to hear of each new pin, so that it can find a forgotten release. */
  onPin: ((object: Handle) => void) | undefined = undefined;

  /** The debugger sets this to wrap a host's `clear`, so that it can find an omitted field. */
  aroundClear: ((host: Handle, clear: () => void) => void) | undefined = undefined;

  /** Counts calls of finalizers and weakref callbacks, so that a phase can tell if any has run. */
  hookCalls = 0;

  /** How many objects have owned fields and no collector support. */
  untrackedFieldOwners = 0;

  hostObjects = 0;
  /** The host whose `traverse` the heap is calling. */
  hostBeingRead: Handle | undefined = undefined;
  /** While hosts are being traversed, each object that `decref` is called on. */
  releasedWhileReading: Set<Ref> | undefined = undefined;
  /** While hosts are being traversed, each host that is freed. Another may get its address. */
  freedWhileReading: Set<Ref> | undefined = undefined;
  /** How often `decref` has been called while any host existed, modulo 2^30. */
  decrefs = 0;

  constructor(heap: Sinks, maxObjects: number) {
    this.heap = heap;
    this.store = new Store(maxObjects);
    this.weak = new WeakTable(this.store);
  }
}

/** Whether every reference is a cell or a pin. Inside most hooks the heap holds others too. */
export function hasNoHiddenReferences(state: HeapState): boolean {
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
