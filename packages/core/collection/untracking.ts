import { holdsTrackable } from "../lifetime/birth.ts";
import type { Ref } from "../storage/headers.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";

/**
 * Untracks the members after `start` that have any of the flags and can be in no cycle. It goes in
 * order, so a tuple of tuples follows only if its items came first.
 */
export function untrackAtomic(store: Store, space: Space, start: Ref, flags: number): void {
  let ref = store.next(start);
  while (ref !== space) {
    const next = store.next(ref);
    if (store.hasAny(ref, flags) && !holdsTrackable(store, ref)) store.untrack(ref);
    ref = next;
  }
}
