import { holdsTrackable } from "../lifetime/tracking.ts";
import type { Ref } from "../storage/headers.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";

/**
 * Untracks each member after `start` that has any of the flags and can be in no cycle. It works in
 * list order, so a tuple of tuples is untracked only if its items came before it.
 */
export function untrackAtomic(store: Store, space: Space, start: Ref, flags: number): void {
  let ref = store.next(start);
  while (ref !== space) {
    const next = store.next(ref);
    if (store.hasAny(ref, flags) && !holdsTrackable(store, ref)) store.untrack(ref);
    ref = next;
  }
}
