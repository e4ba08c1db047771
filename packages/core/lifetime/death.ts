// What happens when an object's last reference goes: CPython's `_Py_Dealloc`. One death causes
// others. They nest on a stack of the heap's own, so that no depth can overflow the JS stack.

import { EMPTY } from "../storage/atom_table.ts";
import * as Flag from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { freeOnFastPath } from "../storage/fast_dealloc.ts";
import { UNTRACKED, YOUNG } from "../storage/spaces.ts";
import type { HeapState } from "./heap_state.ts";
import {
  callDispose,
  callFinalizer,
  callHostClear,
  callLegacyFinalizer,
  callWeakrefCallback,
  noteHostFinalizers,
} from "./hooks.ts";

const { BACKWARD, CLEARED, HOST, NO_GC_SUPPORT, SLOTTED, TUPLE, WEAKREF } = Flag;
const HAS_HOOKS = HOST | Flag.FINALIZER | Flag.LEGACY_FINALIZER | Flag.WEAKLY_REFERENCED |
  Flag.DISPOSES;
/** An object with none of these flags dies by just releasing its cells, and lowering count 0. */
const NEEDS_SLOW_PATH = HAS_HOOKS | WEAKREF | NO_GC_SUPPORT;
/** How deep the fast path may recurse on the JS stack. */
const FAST_PATH_DEPTH = 24;

/**
 * A hook that releases an object does nest on the JS stack. Beyond this depth, the object's death
 * waits until the hook returns.
 */
const MAX_HOOK_DEPTH = 50;
const NOT_BEGUN = -1;

export function release(state: HeapState, ref: Ref): void {
  if (state.store.drop(ref) === 0) die(state, ref);
}

export function releaseCell(state: HeapState, cell: number): void {
  if (cell > 0) release(state, cell);
  else state.atoms.remove(cell);
}

/** Keeps an object alive until {@linkcode endHold}. */
export function hold(state: HeapState, ref: Ref): void {
  state.store.addReferences(ref, 1);
  state.temporaryHolds++;
}

export function endHold(state: HeapState, ref: Ref): void {
  state.temporaryHolds--;
  release(state, ref);
}

/** Frees an object whose count has just reached zero. */
export function die(state: HeapState, ref: Ref): void {
  const levelsLeft = state.rules.maxDeathDepth - (state.dying.length >> 1);
  const isShallow = levelsLeft > FAST_PATH_DEPTH + 2 && state.hookDepth < MAX_HOOK_DEPTH;
  const isOver = isShallow &&
    (state.store.hasAny(ref, HOST) ? freeIfAlreadyCleared(state, ref) : dieOnFastPath(state, ref));
  if (!isOver) dieOnSlowPath(state, ref);
}

/** Frees objects until it meets one with a hook. Returns whether it freed them all. */
function dieOnFastPath(state: HeapState, ref: Ref): boolean {
  const { store } = state;
  const before = store.objectCount;
  const slowFlags = state.rules.countsOnlyTracked ? NEEDS_SLOW_PATH | TUPLE : NEEDS_SLOW_PATH;
  const isFreed = freeOnFastPath(store, state.atoms, ref, slowFlags, FAST_PATH_DEPTH);
  const left = state.allocations - (before - store.objectCount);
  state.allocations = left > 0 ? left : 0;
  return isFreed;
}

/** Frees a host that a collection has cleared, if it has no other hook. Returns whether it did. */
function freeIfAlreadyCleared(state: HeapState, ref: Ref): boolean {
  const { store } = state;
  if (!store.hasAny(ref, CLEARED) || store.length(ref) > 0) return false;
  noteHostFinalizers(state, ref);
  if ((store.flags(ref) & NEEDS_SLOW_PATH) !== HOST) return false;
  store.untrack(ref);
  freeDead(state, ref);
  return true;
}

function dieOnSlowPath(state: HeapState, ref: Ref): void {
  const { dying, trashcan, hookDepth, scope } = state;
  untrackDying(state, ref);
  if (hookDepth >= MAX_HOOK_DEPTH && !isTooDeep(state, ref)) {
    state.postponedDeaths.push(ref);
    return;
  }
  const base = hookDepth === 0 ? 0 : dying.length;
  state.hookDepth++;
  state.scope = undefined;
  try {
    beginOrDefer(state, ref);
    unwind(state, base);
    while (hookDepth === 0 && trashcan.length > 0) {
      state.isEmptyingTrashcan = true;
      dying.push(trashcan.pop()!, NOT_BEGUN);
      unwind(state, base);
    }
  } finally {
    state.hookDepth = hookDepth;
    state.scope = scope;
    if (hookDepth === 0) state.isEmptyingTrashcan = false;
  }
}

function untrackDying({ store, weak, rules }: HeapState, ref: Ref): void {
  // A tuple cannot be resurrected, so this flag only keeps its death out of count 0.
  if (rules.countsOnlyTracked && store.hasAny(ref, TUPLE) && store.spaceOf(ref) === UNTRACKED) {
    store.setFlags(ref, NO_GC_SUPPORT);
  }
  store.untrack(ref);
  // A dying weakref is cleared at once, so that its target's death cannot call its callback.
  if (store.hasAny(ref, WEAKREF)) weak.clear(ref);
}

/**
 * Whether a death must wait in the trashcan. As in CPython, the trashcan is emptied one level down,
 * when the outermost death has finished.
 */
function isTooDeep({ store, dying, isEmptyingTrashcan, rules }: HeapState, ref: Ref): boolean {
  const headroom = rules.instancesWaitSooner && store.hasAny(ref, SLOTTED) ? 1 : 0;
  return (dying.length >> 1) + (isEmptyingTrashcan ? 1 : 0) + headroom >= rules.maxDeathDepth;
}

function beginOrDefer(state: HeapState, ref: Ref): void {
  if (isTooDeep(state, ref)) state.trashcan.push(ref);
  else state.dying.push(ref, NOT_BEGUN);
}

/** Finishes the deaths above `base`, innermost first. */
function unwind(state: HeapState, base: number): void {
  const { store, dying } = state;
  while (dying.length > base) {
    const top = dying.length - 1;
    const ref = dying[top - 1]!;
    if (dying[top] === NOT_BEGUN) {
      dying[top] = 0;
      if (store.hasAny(ref, HAS_HOOKS)) {
        if (isResurrectedByHooks(state, ref)) dying.length = top - 1;
        while (state.postponedDeaths.length > 0) beginOrDefer(state, state.postponedDeaths.pop()!);
        continue;
      }
    }
    const next = releaseUntilDeath(state, ref, top);
    if (next !== 0) {
      untrackDying(state, next);
      beginOrDefer(state, next);
    } else {
      dying.pop();
      dying.pop();
      freeDead(state, ref);
    }
  }
}

/** Releases the object's remaining cells, in CPython's order. Returns the first to die, or 0. */
function releaseUntilDeath({ store, atoms, dying }: HeapState, ref: Ref, top: number): Ref {
  const last = store.length(ref) - 1;
  const isBackward = store.hasAny(ref, BACKWARD);
  for (let step = dying[top]!; step <= last; step++) {
    const cell = store.swapCell(ref, isBackward ? last - step : step, EMPTY);
    if (cell < 0) atoms.remove(cell);
    else if (cell > 0 && store.drop(cell) === 0) {
      dying[top] = step + 1;
      return cell;
    }
  }
  return 0;
}

function freeDead(state: HeapState, ref: Ref): void {
  const flags = state.store.flags(ref);
  if (flags & HOST) {
    state.hostObjects--;
    state.freedWhileReading?.add(ref);
  }
  if (flags & NO_GC_SUPPORT) state.untrackedFieldOwners -= flags & SLOTTED ? 1 : 0;
  else if (state.allocations > 0) state.allocations--;
  state.store.free(ref);
}

/** Runs the user's code for a death, and returns true as soon as any resurrects the object. */
function isResurrectedByHooks(state: HeapState, ref: Ref): boolean {
  const { store } = state;
  const isHost = store.hasAny(ref, HOST);
  if (isHost) noteHostFinalizers(state, ref);
  if (store.hasAny(ref, Flag.FINALIZER) && isResurrectedBy(finalizeOnce, state, ref)) return true;
  if (store.hasAny(ref, Flag.WEAKLY_REFERENCED)) notifyWeakrefs(state, ref);
  if (store.hasAny(ref, Flag.LEGACY_FINALIZER)) {
    if (isResurrectedBy(callLegacyFinalizer, state, ref)) return true;
  }
  if (isHost && isResurrectedByClear(state, ref)) return true;
  // Weakrefs made since the callbacks ran get none.
  if (store.hasAny(ref, Flag.WEAKLY_REFERENCED)) state.weak.clearAllTo(ref);
  // The box's count is 0, so nothing can resurrect it, and it still holds all that it reaches.
  if (!store.hasAny(ref, Flag.DISPOSES) || !disposeOf(state, ref)) return false;
  store.append(ref, YOUNG);
  return true;
}

/**
 * Runs a box's `dispose`. If that returns a promise, this returns true, and the heap holds the box
 * until the promise settles. So all that the box reaches stays alive and is not disposed of.
 */
export function disposeOf(state: HeapState, ref: Ref): boolean {
  const promise = callDispose(state, ref);
  if (promise === undefined) return false;
  const { pendingDisposals, onSettled } = state;
  const waiting: (() => void)[] = [];
  hold(state, ref);
  pendingDisposals.set(ref, waiting);
  promise.then(() => {
    pendingDisposals.delete(ref);
    endHold(state, ref);
    for (const resume of waiting) resume();
    if (pendingDisposals.size > 0) return;
    for (const resolve of onSettled.splice(0)) resolve();
  });
  return true;
}

/** As in CPython, an object without collector support is finalized again at each death. */
function finalizeOnce(state: HeapState, ref: Ref): void {
  if (state.store.hasAny(ref, Flag.FINALIZED)) return;
  callFinalizer(state, ref);
  if (!state.store.hasAny(ref, NO_GC_SUPPORT)) state.store.setFlags(ref, Flag.FINALIZED);
}

/** During a finalizer the object is alive again, and tracked as the newest. */
function isResurrectedBy(hook: typeof callFinalizer, state: HeapState, ref: Ref): boolean {
  const { store } = state;
  store.addReferences(ref, 1);
  if (!store.hasAny(ref, NO_GC_SUPPORT)) store.append(ref, YOUNG);
  hook(state, ref);
  if (store.addReferences(ref, -1) > 0) return true;
  store.untrack(ref);
  return false;
}

/** The object stays untracked meanwhile, so that no collection traverses it half cleared. */
function isResurrectedByClear(state: HeapState, ref: Ref): boolean {
  const { store } = state;
  store.addReferences(ref, 1);
  // If `clear` threw, the unraisable hook may have taken the object back, filled it and let it go.
  if (!callHostClear(state, ref) && store.refcount(ref) === 1) callHostClear(state, ref);
  if (store.addReferences(ref, -1) === 0) return false;
  store.clearFlags(ref, Flag.CLEARED);
  if (!store.hasAny(ref, NO_GC_SUPPORT)) store.append(ref, YOUNG);
  return true;
}

/**
 * Clears all the weakrefs to the object, and then calls their callbacks. Afterwards each weakref
 * releases what it held for its callback.
 */
function notifyWeakrefs(state: HeapState, ref: Ref): void {
  const { store } = state;
  const links = state.weak.to(ref).filter((link) => link.callback);
  state.weak.clearAllTo(ref);
  for (const link of links) hold(state, link.weakref);
  for (const link of links) callWeakrefCallback(state, link);
  for (const { weakref } of links.reverse()) {
    for (let i = store.length(weakref) - 1; i >= 0; i--) {
      if (i < store.length(weakref)) releaseCell(state, store.swapCell(weakref, i, EMPTY));
    }
    endHold(state, weakref);
  }
}
