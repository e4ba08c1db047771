import { hasNoHiddenReferences, type HeapState } from "../lifetime/heap_state.ts";
import { outsideScopes } from "../lifetime/scope.ts";
import { addressOf, type GcObject, isAlive, objectAt } from "../objects/gc_object.ts";
import * as Flag from "../storage/flags.ts";
import {
  countOutsidePins,
  countOutsideReferences,
  separateGarbage,
} from "../storage/reachability.ts";
import { GARBAGE, REGION, type Space, UNCOLLECTABLE, UNTRACKED, YOUNG } from "../storage/spaces.ts";
import { clearGarbage } from "./clearing.ts";
import { disposeOfGarbage, hasBoxesInGarbage } from "./disposal.ts";
import { runFinalizers, setAsideUncollectable } from "./finalizers.ts";
import { edgesInGarbage, readHostsIn, withHostEdges } from "./host_edges.ts";
import { type GarbageObserver, NO_OBSERVER } from "./observer.ts";
import { spareResurrected } from "./resurrection.ts";
import { untrackAtomic } from "./untracking.ts";
import { clearRemainingWeakrefs, notifyWeakrefs } from "./weakrefs.ts";

/** What to collect. Any choice is safe: a reference from outside keeps its target alive. */
export interface Region {
  /** The spaces to examine, in order. */
  readonly spaces: readonly Space[];
  /** Where the objects that stay go. It may be one of `spaces`. */
  readonly survivors: Space;
  /** Whether the region has every object that is not frozen. Only then are dicts untracked. */
  readonly isFull: boolean;
}

/** The figures of one collection. */
export interface RegionResult {
  /** The objects in the region. */
  readonly examined: number;
  /** The objects that were found reachable, and are still tracked. */
  readonly reachable: number;
  /** The unreachable objects that were not resurrected. */
  readonly collected: number;
  /** The unreachable objects that a legacy finalizer keeps. */
  readonly uncollectable: number;
}

interface Findings {
  readonly examined: number;
  readonly reachable: number;
  /** All the flags that occur in the region. A phase that no object needs is skipped. */
  readonly flags: number;
  readonly hostEdges: number;
}

const WEAK = Flag.WEAKREF | Flag.WEAKLY_REFERENCED;

/** One collection, as the list of its phases. docs/collection.md says where CPython has each. */
export function collectRegion(
  state: HeapState,
  region: Region,
  observer: GarbageObserver,
): RegionResult {
  const { store, rules } = state;
  const { survivors } = region;
  const { examined, reachable, flags, ...found } = findGarbage(state, region);
  const countedEarly = store.size(GARBAGE);

  const hookCalls = state.hookCalls;
  const isShown = countedEarly > 0 && observer.wantsCollectable();
  if (isShown) showEach(state, GARBAGE, (object) => observer.collectable(object));
  const { freedWeakrefs, harmlessCalls } = flags & WEAK
    ? notifyWeakrefs(state, survivors, flags)
    : { freedWeakrefs: 0, harmlessCalls: 0 };
  if (flags & Flag.FINALIZER) runFinalizers(state);
  const mayHaveChanged = isShown || state.hookCalls !== hookCalls + harmlessCalls;
  let hostEdges = mayHaveChanged ? spareResurrected(state, survivors) : found.hostEdges;
  if (rules.clearsPlainWeakrefsLate && (mayHaveChanged || flags & WEAK)) {
    clearRemainingWeakrefs(state);
  }

  const collected = freedWeakrefs + (rules.countsGarbageEarly ? countedEarly : store.size(GARBAGE));
  if (hasBoxesInGarbage(state, flags)) {
    hostEdges = disposeOfGarbage(state, {
      survivors,
      isSaved: () => observer.savesAll(),
      collectLater: (objects) => collectUnobserved(state, objects),
    });
  }
  clearGarbage(state, { survivors, hostEdges, observer });
  const uncollectable = saveUncollectable(state, survivors, observer);
  return { examined, reachable, collected, uncollectable };
}

/** Runs a collection outside any scope. Inside another collection it does nothing. */
export function exclusively<T>(state: HeapState, collection: () => T): T | undefined {
  if (state.isCollecting) return undefined;
  state.isCollecting = true;
  try {
    return outsideScopes(state, collection);
  } finally {
    state.isCollecting = false;
  }
}

/** Frees garbage that an earlier collection has already counted and shown. */
function collectUnobserved(state: HeapState, objects: readonly GcObject[]): void {
  const { store } = state;
  const tracked = objects.map(addressOf).filter((ref) => store.spaceOf(ref) !== UNTRACKED);
  for (const ref of tracked) store.move(ref, GARBAGE);
  const region = { spaces: [GARBAGE], survivors: YOUNG, isFull: false };
  exclusively(state, () => collectRegion(state, region, NO_OBSERVER));
}

/** Afterwards each object of the region is a survivor, untracked, garbage or uncollectable. */
function findGarbage(state: HeapState, { spaces, survivors, isFull }: Region): Findings {
  const { store, rules } = state;
  if (rules.untracksTuplesBeforeScan) untrackAtomic(store, YOUNG, YOUNG, Flag.TUPLE);
  const edges = readHostsIn(state, spaces);
  return withHostEdges(state, edges, () => {
    for (const space of spaces) store.splice(space, REGION);
    const examined = store.size(REGION);
    const lastOlder = store.previous(survivors);
    const olderCount = store.size(survivors);

    if (isWholeHeap(state)) countOutsidePins(store, edges.targets);
    else countOutsideReferences(store);
    const flags = separateGarbage(store, survivors);
    if (rules.untracksTuples && flags & Flag.TUPLE) {
      untrackAtomic(store, survivors, lastOlder, Flag.TUPLE);
    }
    if (rules.untracksDicts && isFull && flags & Flag.DICT) {
      untrackAtomic(store, survivors, lastOlder, Flag.DICT);
    }
    if (flags & Flag.LEGACY_FINALIZER) setAsideUncollectable(store);

    const reachable = store.size(survivors) - olderCount;
    return { examined, reachable, flags, hostEdges: edgesInGarbage(state, edges) };
  });
}

/** Whether no object outside the region can refer to one inside it. */
function isWholeHeap(state: HeapState): boolean {
  const { store, objectBeingBuilt, permanentLists } = state;
  return store.size(REGION) === store.tracked && hasNoHiddenReferences(state) &&
    state.untrackedFieldOwners === 0 &&
    (objectBeingBuilt === 0 || store.spaceOf(objectBeingBuilt) !== UNTRACKED) &&
    permanentLists.every((list) => store.length(list) === 0);
}

/** Afterwards the uncollectable are among the survivors. Returns how many they were. */
function saveUncollectable(state: HeapState, survivors: Space, observer: GarbageObserver): number {
  const { store } = state;
  const count = store.size(UNCOLLECTABLE);
  if (count === 0) return 0;
  showEach(state, UNCOLLECTABLE, (object) => observer.uncollectable(object));
  const saved = store.members(UNCOLLECTABLE, observer.savesAll() ? -1 : Flag.LEGACY_FINALIZER);
  for (const ref of saved) observer.save(objectAt(state, ref));
  store.merge(UNCOLLECTABLE, survivors);
  return count;
}

function showEach(state: HeapState, space: Space, show: (object: GcObject) => void): void {
  for (const object of state.store.members(space).map((ref) => objectAt(state, ref))) {
    if (isAlive(object)) show(object);
  }
}
