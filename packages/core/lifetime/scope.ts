// The references that `heap.scope` holds. They are not pins, so that releasing an object once too
// often is still an error inside a scope.

import { READ_IN_SCOPE } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { endHold } from "./death.ts";
import type { HeapState, Scope } from "./heap_state.ts";

/** Makes the scope hold an object that has been read, unless an enclosing scope already does. */
export function holdRead(state: HeapState, scope: Scope, ref: Ref): void {
  const { store } = state;
  if (store.hasAny(ref, READ_IN_SCOPE)) return;
  store.setFlags(ref, READ_IN_SCOPE);
  store.borrow(ref);
  state.temporaryHolds++;
  scope.held.push(~ref);
}

/** Gives any open scope, not only the innermost, one more reference to a live object. */
export function holdIn(state: HeapState, scope: Scope, ref: Ref): void {
  state.store.take(ref);
  state.temporaryHolds++;
  scope.held.push(ref);
}

/** Releases the newest first, as `using` does. */
export function closeScope(state: HeapState, scope: Scope): void {
  const { held } = scope;
  scope.isOpen = false;
  while (held.length > 0) {
    const entry = held.pop()!;
    if (entry < 0) state.store.clearFlags(~entry, READ_IN_SCOPE);
    endHold(state, entry < 0 ? ~entry : entry);
  }
}

/**
 * Runs hooks or tools as if no scope were open. Otherwise a finalizer that read its object's fields
 * would resurrect them.
 */
export function outsideScopes<T>(state: HeapState, action: () => T): T {
  const { scope } = state;
  state.scope = undefined;
  try {
    return action();
  } finally {
    state.scope = scope;
  }
}
