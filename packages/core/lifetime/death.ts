// Death by count: what happens when an object's last reference goes. Deaths nest, and they do so on
// a stack of the heap's own, so that no depth can overflow the JS one.

import { EMPTY } from "../storage/atom_table.ts";
import * as Flag from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { freeQuietly } from "../storage/quiet_death.ts";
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

const { BACKWARD, CLEARED, HOST, OPTED_OUT, SLOTTED, TUPLE, WEAKREF } = Flag;
const HAS_HOOKS = HOST | Flag.FINALIZER | Flag.LEGACY_FINALIZER | Flag.WEAKLY_REFERENCED |
  Flag.DISPOSES;
/** A death that has none of these only releases cells, and counts as one. */
const LOUD = HAS_HOOKS | WEAKREF | OPTED_OUT;
/** How far such deaths nest on the JS stack. */
const QUIET_DEPTH = 24;

/** Hooks that release things do nest on the JS stack. Beyond this, a death waits for its hook. */
const MAX_HOOK_DEPTH = 50;
const NOT_BEGUN = -1;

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

/** For an object whose count has just reached zero. */
export function die(state: HeapState, ref: Ref): void {
  const levelsLeft = state.rules.maxDeathDepth - (state.dying.length >> 1);
  const isShallow = levelsLeft > QUIET_DEPTH + 2 && state.hookDepth < MAX_HOOK_DEPTH;
  const isOver = isShallow &&
    (state.store.hasAny(ref, HOST) ? buryIfSpent(state, ref) : dieQuietly(state, ref));
  if (!isOver) dieInSteps(state, ref);
}

/** Goes as far as no one can see, and returns whether that was all the way. */
function dieQuietly(state: HeapState, ref: Ref): boolean {
  const { store } = state;
  const before = store.population;
  const loud = state.rules.countsOnlyTracked ? LOUD | TUPLE : LOUD;
  const isFreed = freeQuietly(store, state.atoms, ref, loud, QUIET_DEPTH);
  const left = state.allocations - (before - store.population);
  state.allocations = left > 0 ? left : 0;
  return isFreed;
}

/** A host that a collection has cleared usually has nothing left to do. */
function buryIfSpent(state: HeapState, ref: Ref): boolean {
  const { store } = state;
  if (!store.hasAny(ref, CLEARED) || store.length(ref) > 0) return false;
  noteHostFinalizers(state, ref);
  if ((store.flags(ref) & LOUD) !== HOST) return false;
  store.untrack(ref);
  bury(state, ref);
  return true;
}

function dieInSteps(state: HeapState, ref: Ref): void {
  const { dying, deferredDeaths, hookDepth, scope } = state;
  withdraw(state, ref);
  if (hookDepth >= MAX_HOOK_DEPTH && !isTooDeep(state, ref)) {
    state.postponedDeaths.push(ref);
    return;
  }
  const base = hookDepth === 0 ? 0 : dying.length;
  state.hookDepth++;
  state.scope = undefined;
  try {
    enter(state, ref);
    unwind(state, base);
    while (hookDepth === 0 && deferredDeaths.length > 0) {
      state.isDraining = true;
      dying.push(deferredDeaths.pop()!, NOT_BEGUN);
      unwind(state, base);
    }
  } finally {
    state.hookDepth = hookDepth;
    state.scope = scope;
    if (hookDepth === 0) state.isDraining = false;
  }
}

function withdraw({ store, weak, rules }: HeapState, ref: Ref): void {
  // Nothing can take a tuple back, so the flag only keeps its burial out of the count.
  if (rules.countsOnlyTracked && store.hasAny(ref, TUPLE) && store.spaceOf(ref) === UNTRACKED) {
    store.raise(ref, OPTED_OUT);
  }
  store.untrack(ref);
  // At once, or its target's death could call back a weakref that is dying itself.
  if (store.hasAny(ref, WEAKREF)) weak.clear(ref);
}

/** As in CPython, the deferred die one level down, when the outermost death has finished. */
function isTooDeep({ store, dying, isDraining, rules }: HeapState, ref: Ref): boolean {
  const headroom = rules.instancesWaitSooner && store.hasAny(ref, SLOTTED) ? 1 : 0;
  return (dying.length >> 1) + (isDraining ? 1 : 0) + headroom >= rules.maxDeathDepth;
}

function enter(state: HeapState, ref: Ref): void {
  if (isTooDeep(state, ref)) state.deferredDeaths.push(ref);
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
        if (outlivesHooks(state, ref)) dying.length = top - 1;
        while (state.postponedDeaths.length > 0) enter(state, state.postponedDeaths.pop()!);
        continue;
      }
    }
    const next = releaseUntilDeath(state, ref, top);
    if (next !== 0) {
      withdraw(state, next);
      enter(state, next);
    } else {
      dying.pop();
      dying.pop();
      bury(state, ref);
    }
  }
}

/** Goes on releasing the object's cells, in CPython's order. Returns the first to die, or 0. */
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

function bury(state: HeapState, ref: Ref): void {
  const flags = state.store.flags(ref);
  if (flags & HOST) {
    state.hostObjects--;
    state.freedWhileReading?.add(ref);
  }
  if (flags & OPTED_OUT) state.unseenHolders -= flags & SLOTTED ? 1 : 0;
  else if (state.allocations > 0) state.allocations--;
  state.store.free(ref);
}

/** Runs the user's code for a death, and returns true as soon as any resurrects the object. */
function outlivesHooks(state: HeapState, ref: Ref): boolean {
  const { store } = state;
  const isHost = store.hasAny(ref, HOST);
  if (isHost) noteHostFinalizers(state, ref);
  if (store.hasAny(ref, Flag.FINALIZER) && isResurrectedBy(finalizeOnce, state, ref)) return true;
  if (store.hasAny(ref, Flag.WEAKLY_REFERENCED)) notifyWeakrefs(state, ref);
  if (store.hasAny(ref, Flag.LEGACY_FINALIZER)) {
    if (isResurrectedBy(callLegacyFinalizer, state, ref)) return true;
  }
  if (isHost && outlivesClear(state, ref)) return true;
  // Weakrefs made since the callbacks ran get none.
  if (store.hasAny(ref, Flag.WEAKLY_REFERENCED)) state.weak.clearAllTo(ref);
  // Its count is 0, so nothing can take it back, and it still holds all that it reaches.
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
    letGo(state, ref);
    for (const resume of waiting) resume();
    if (pendingDisposals.size > 0) return;
    for (const resolve of onSettled.splice(0)) resolve();
  });
  return true;
}

/** A type without collector support has nowhere to keep the mark, and is finalized each time. */
function finalizeOnce(state: HeapState, ref: Ref): void {
  if (state.store.hasAny(ref, Flag.FINALIZED)) return;
  callFinalizer(state, ref);
  if (!state.store.hasAny(ref, OPTED_OUT)) state.store.raise(ref, Flag.FINALIZED);
}

/** During a finalizer the object is alive again, and tracked as the newest. */
function isResurrectedBy(hook: typeof callFinalizer, state: HeapState, ref: Ref): boolean {
  const { store } = state;
  store.addReferences(ref, 1);
  if (!store.hasAny(ref, OPTED_OUT)) store.append(ref, YOUNG);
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
  if (!store.hasAny(ref, OPTED_OUT)) store.append(ref, YOUNG);
  return true;
}

/**
 * All are dead before the first callback runs. Afterwards each lets go of what its callback held.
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
    letGo(state, weakref);
  }
}
