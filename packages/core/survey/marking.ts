// Marking: what has more references than were tallied is live, and so is all that it reaches.

import { REACHED } from "../storage/flags.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import { type Check, isSlow, showsLife, takeLiveRun, takeSuspectRun } from "../storage/verdicts.ts";
import { CHUNK, type Frontier } from "./frontier.ts";

/** Budgets are in objects followed. Merely checking one costs this share of that. */
const CHECK_COST = 0.25;

/** The spaces of a search for reachable objects. */
export interface Marking {
  /** Tallied, and not yet checked for an outside reference. */
  readonly unchecked: Space;
  /** Checked, and not reached so far. */
  readonly suspects: Space;
  /** Checked and reached. */
  readonly live: Space;
  /** Also take a count below the tally as a sign of life. Sound only if no garbage was freed. */
  readonly trustsChange: boolean;
}

export function mark(store: Store, frontier: Frontier, marking: Marking, budget: number): boolean {
  const { unchecked, suspects, live, trustsChange } = marking;
  const check = {
    from: suspects,
    into: live,
    note: 0,
    inPlace: unchecked,
    trustsChange,
    maxLength: CHUNK,
  };
  while (budget > 0) {
    if (!frontier.isEmpty) budget -= frontier.follow(check);
    else if (store.size(unchecked) === 0) return true;
    else budget -= checkFront(store, frontier, check, budget);
  }
  return false;
}

/** Moves the unchecked objects at the front that share a verdict. Returns the cost. */
function checkFront(store: Store, frontier: Frontier, check: Check, budget: number): number {
  const first = store.next(check.inPlace);
  if (!showsLife(store, first, check)) {
    return takeSuspectRun(store, check, budget / CHECK_COST) * CHECK_COST;
  }
  if (!isSlow(store, first, check)) return takeLiveRun(store, check, budget, frontier.stack);
  store.lower(first, REACHED);
  frontier.reach(first, check);
  return CHECK_COST;
}
