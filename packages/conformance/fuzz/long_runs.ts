// Random scenarios that allocate many containers of one kind with automatic collection on.
//
// CPython's allocation count ignores containers that enter or leave a free list, and pygc has no
// free lists. To keep the counts comparable, short-lived containers come first, while the count is
// too low to start a collection. Kept containers of the same kind then empty the free list.

import type { ProfileName } from "@pygc/gc-api";
import fc from "fast-check";
import { INCREMENTAL, PYTHON_2 } from "../cases/define.ts";
import type { Scenario, Step } from "../scenario/scenario.ts";

const KINDS = ["object", "tuple", "nested tuple", "instance", "list", "dict", "set"] as const;

/** On Python 2, the collection at the start of a scenario does not empty the other free lists. */
const PYTHON_2_KINDS = ["object", "tuple", "nested tuple"] as const;

type RunKind = typeof KINDS[number];
type Run = readonly [kind: RunKind, length: number];

const COUNTS: Step = ["call", "get_count"];
const NEVER_REACHED = fc.constant(100_000);

/** Each scenario ends by reading `get_count` or `get_stats`. */
export function longRuns(profile: ProfileName): fc.Arbitrary<Omit<Scenario, "id">> {
  const isPython2 = PYTHON_2.includes(profile);
  const kind = fc.constantFrom<RunKind>(...isPython2 ? PYTHON_2_KINDS : KINDS);
  const run = fc.tuple(kind, fc.integer({ min: 1, max: 120 }));
  // There is only one reading, because reading allocates.
  const reading = fc.constantFrom<Step>(COUNTS, isPython2 ? COUNTS : ["get_stats"], COUNTS);
  return fc.record({
    // The interpreter's own objects affect increments, and also full collections in Python 2, which
    // has no freeze(). So those collections get a threshold that is never reached.
    thresholds: fc.tuple(
      INCREMENTAL.includes(profile) ? NEVER_REACHED : fc.integer({ min: 5, max: 60 }),
      fc.nat(3),
      isPython2 ? NEVER_REACHED : fc.nat(3),
    ),
    steps: fc.tuple(fc.nat(60), fc.array(run, { minLength: 1, maxLength: 3 }), reading)
      .map(([dropped, kept, reading]) => [...steps(dropped, kept), reading]),
  });
}

function steps(dropped: number, kept: readonly Run[]): Step[] {
  const all: Step[] = [["object", "o", null]];
  for (let i = 0; i < dropped; i++) all.push(make(kept[0]![0], "d"), ["del", "d"]);
  for (const [kind, length] of kept) {
    for (let i = 0; i < length; i++) all.push(make(kind, `k${all.length}`));
  }
  return all;
}

function make(kind: RunKind, name: string): Step {
  switch (kind) {
    case "object":
    case "instance":
      return [kind, name, null];
    case "tuple":
      return [kind, name, [null, null, null]];
    case "nested tuple":
      return ["tuple", name, ["o", null, null]];
    default:
      return [kind, name];
  }
}
