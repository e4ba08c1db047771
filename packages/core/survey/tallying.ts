// Tallying: notes on each object how many of its references come from the surveyed spaces.

import { HOST, REACHED } from "../storage/flags.ts";
import { spaceSet, tallyRun, tallyTargets } from "../storage/notes.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import type { HostLoader } from "./frontier.ts";

export function tally(
  store: Store,
  loadHost: HostLoader,
  from: Space,
  into: Space,
  others: readonly Space[],
  budget: number,
): void {
  const tallied = spaceSet([from, into, ...others]);
  while (budget > 0 && store.size(from) > 0) {
    const first = store.next(from);
    if (!store.hasAny(first, HOST)) {
      budget -= tallyRun(store, from, into, tallied, budget);
      continue;
    }
    // Loading a host runs user code, so it cannot be part of a run.
    budget--;
    store.move(first, into);
    store.lower(first, REACHED);
    const fields = loadHost(first);
    if (fields < 0) continue;
    tallyTargets(store, first, tallied);
    store.resize(first, fields);
  }
}
