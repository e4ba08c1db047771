import { endHold, hold } from "../lifetime/death.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { callWeakrefCallback } from "../lifetime/hooks.ts";
import type { WeakLink } from "../lifetime/weak_table.ts";
import { HOST, WEAKLY_REFERENCED, WEAKREF } from "../storage/flags.ts";
import { GARBAGE, REGION, type Space } from "../storage/spaces.ts";

/** The result of calling the weakref callbacks. */
export interface Notified {
  /** How many weakrefs were freed by their own callback. */
  readonly freedWeakrefs: number;
  /** How many hooks ran, if it is certain that none resurrected anything. Otherwise 0. */
  readonly harmlessCalls: number;
}

/**
 * Clears the weakrefs to the garbage, so that no callback can reach it, and then calls the
 * callbacks of those that are not garbage themselves. `flags` are those that occur in the region.
 */
export function notifyWeakrefs(state: HeapState, survivors: Space, flags: number): Notified {
  const { store, hookCalls } = state;
  const due = clearBeforeCallbacks(state);
  const size = store.size(GARBAGE);
  const taken = store.takenFromGarbage = new Map();
  const freedWeakrefs = callAll(state, due, survivors);
  store.takenFromGarbage = undefined;
  // The write barrier sees every resurrection, except of an object that a host hands over, or that
  // has left the garbage.
  const isHarmless = taken.size === 0 && store.size(GARBAGE) === size &&
    !(flags & HOST && store.members(GARBAGE, HOST).length > 0);
  return { freedWeakrefs, harmlessCalls: isHarmless ? state.hookCalls - hookCalls : 0 };
}

/** Calls the callbacks, and returns how many weakrefs were freed by their own. */
function callAll(state: HeapState, due: readonly WeakLink[], survivors: Space): number {
  const { store } = state;
  for (const { weakref } of due) {
    hold(state, weakref);
    store.move(weakref, REGION);
  }
  let freed = 0;
  for (const link of due) {
    callWeakrefCallback(state, link);
    if (store.refcount(link.weakref) === 1) freed++;
    else store.move(link.weakref, survivors);
    endHold(state, link.weakref);
  }
  return freed;
}

function clearBeforeCallbacks({ store, weak, rules }: HeapState): WeakLink[] {
  const due: WeakLink[] = [];
  for (const ref of store.members(GARBAGE, WEAKREF | WEAKLY_REFERENCED)) {
    if (rules.clearsGarbageWeakrefs && !rules.clearsPlainWeakrefsLate) weak.clear(ref);
    for (const link of weak.to(ref)) {
      if (link.callback || !rules.clearsPlainWeakrefsLate) weak.clear(link.weakref);
      if (link.callback && store.spaceOf(link.weakref) !== GARBAGE) due.push(link);
    }
  }
  return due;
}

/** Clears the remaining weakrefs, including those that finalizers made, without their callbacks. */
export function clearRemainingWeakrefs({ store, weak }: HeapState): void {
  for (const ref of store.members(GARBAGE, WEAKREF | WEAKLY_REFERENCED)) {
    weak.clear(ref);
    weak.clearAllTo(ref);
  }
}
