// Death by count: what happens when an object's last reference goes.

import { EMPTY } from "../storage/atom_table.ts";
import * as Flag from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { YOUNG } from "../storage/spaces.ts";
import type { HeapState } from "./heap_state.ts";
import {
  callFinalizer,
  callHostClear,
  callLegacyFinalizer,
  callWeakrefCallback,
  noteHostFinalizers,
} from "./hooks.ts";

/** CPython's limit. Deaths beyond it wait until the outermost has finished. */
const MAX_DEATH_DEPTH = 50;

const HAS_HOOKS = Flag.HOST | Flag.FINALIZER | Flag.LEGACY_FINALIZER | Flag.WEAKLY_REFERENCED;

export function release(state: HeapState, ref: Ref): void {
  if (state.store.drop(ref) === 0) die(state, ref);
}

export function releaseCell(state: HeapState, cell: number): void {
  if (cell > 0) release(state, cell);
  else state.atoms.remove(cell);
}

/** Keeps an object alive until {@linkcode letGo}. */
export function hold(state: HeapState, ref: Ref): void {
  state.store.addReferences(ref, 1);
  state.temporaryHolds++;
}

export function letGo(state: HeapState, ref: Ref): void {
  state.temporaryHolds--;
  release(state, ref);
}

/** Releases all that a built-in object holds, in CPython's order. */
export function releaseContents(state: HeapState, ref: Ref): void {
  const { store } = state;
  if (store.hasAny(ref, Flag.SLOTTED)) releaseSlots(state, ref);
  else if (store.hasAny(ref, Flag.WEAKREF)) state.weak.clear(ref);
  else emptyThenRelease(state, ref);
}

function releaseSlots(state: HeapState, ref: Ref): void {
  const { store } = state;
  for (let i = 0; i < store.length(ref); i++) {
    releaseCell(state, store.swapCell(ref, i, EMPTY));
  }
}

function emptyThenRelease(state: HeapState, ref: Ref): void {
  const { store, detachedCells } = state;
  const base = detachedCells.length;
  const last = store.length(ref) - 1;
  const backward = store.hasAny(ref, Flag.BACKWARD);
  for (let i = 0; i <= last; i++) detachedCells.push(store.cell(ref, backward ? i : last - i));
  store.resize(ref, 0);
  store.lower(ref, Flag.GENERAL_KEYS);
  while (detachedCells.length > base) releaseCell(state, detachedCells.pop()!);
}

/** For an object whose count has just reached zero. */
export function die(state: HeapState, ref: Ref): void {
  const { store, deferredDeaths } = state;
  store.untrack(ref);
  // At once, or its target's death could call back a weakref that is dying itself.
  if (store.hasAny(ref, Flag.WEAKREF)) state.weak.clear(ref);
  if (state.deathDepth >= MAX_DEATH_DEPTH) {
    deferredDeaths.push(ref);
    return;
  }
  const depth = ++state.deathDepth;
  try {
    dismantle(state, ref);
    while (depth === 1 && deferredDeaths.length > 0) {
      state.deathDepth = 2;
      dismantle(state, deferredDeaths.pop()!);
    }
  } finally {
    state.deathDepth = depth - 1;
  }
}

function dismantle(state: HeapState, ref: Ref): void {
  const { store } = state;
  if (store.hasAny(ref, HAS_HOOKS) && outlivesHooks(state, ref)) return;
  if (store.hasAny(ref, Flag.HOST)) state.hostObjects--;
  else releaseContents(state, ref);
  if (state.allocations > 0 && !store.hasAny(ref, Flag.OPTED_OUT)) state.allocations--;
  store.free(ref);
}

/** Runs the user's code for a death, and returns true as soon as any resurrects the object. */
function outlivesHooks(state: HeapState, ref: Ref): boolean {
  const { store } = state;
  const isHost = store.hasAny(ref, Flag.HOST);
  if (isHost) noteHostFinalizers(state, ref);
  if (store.hasAny(ref, Flag.FINALIZER) && isResurrectedBy(finalizeOnce, state, ref)) return true;
  if (store.hasAny(ref, Flag.WEAKLY_REFERENCED)) notifyWeakrefs(state, ref);
  if (store.hasAny(ref, Flag.LEGACY_FINALIZER)) {
    if (isResurrectedBy(callLegacyFinalizer, state, ref)) return true;
  }
  if (isHost && outlivesClear(state, ref)) return true;
  // Weakrefs made since the callbacks ran get none.
  if (store.hasAny(ref, Flag.WEAKLY_REFERENCED)) state.weak.clearAllTo(ref);
  return false;
}

function finalizeOnce(state: HeapState, ref: Ref): void {
  if (state.store.hasAny(ref, Flag.FINALIZED)) return;
  callFinalizer(state, ref);
  state.store.raise(ref, Flag.FINALIZED);
}

/** During a finalizer the object is alive again, and tracked as the newest. */
function isResurrectedBy(hook: typeof callFinalizer, state: HeapState, ref: Ref): boolean {
  const { store } = state;
  store.addReferences(ref, 1);
  if (!store.hasAny(ref, Flag.OPTED_OUT)) store.append(ref, YOUNG);
  hook(state, ref);
  if (store.addReferences(ref, -1) > 0) return true;
  store.untrack(ref);
  return false;
}

/** The object stays untracked meanwhile, so that no collection traverses it half cleared. */
function outlivesClear(state: HeapState, ref: Ref): boolean {
  const { store } = state;
  store.addReferences(ref, 1);
  // If `clear` threw, the unraisable hook may have taken the object back, filled it and let it go.
  if (!callHostClear(state, ref) && store.refcount(ref) === 1) callHostClear(state, ref);
  if (store.addReferences(ref, -1) === 0) return false;
  store.lower(ref, Flag.CLEARED);
  if (!store.hasAny(ref, Flag.OPTED_OUT)) store.append(ref, YOUNG);
  return true;
}

/** All are dead before the first callback runs. */
function notifyWeakrefs(state: HeapState, ref: Ref): void {
  const links = state.weak.to(ref).filter((link) => link.callback);
  state.weak.clearAllTo(ref);
  for (const link of links) hold(state, link.weakref);
  for (const link of links) callWeakrefCallback(state, link);
  for (const link of links) letGo(state, link.weakref);
}
