// Many containers of a kind in a row, with automatic collection on.
//
// CPython counts neither the death of a container that goes to a free list nor the birth of one
// that comes from it. So a run that is dropped comes first, when it cannot start a collection, and
// a kept run of its kind then empties the free list again.

import type { ProfileName } from "@pygc/gc-api";
import fc from "fast-check";
import { INCREMENTAL, PYTHON_2 } from "../cases/define.ts";
import type { Scenario, Step } from "../scenario/scenario.ts";

const KINDS = ["object", "tuple", "nested tuple", "instance", "list", "dict", "set"] as const;

/** Python 2's other free lists outlast the collection with which a scenario starts. */
const PYTHON_2_KINDS = ["object", "tuple", "nested tuple"] as const;

type RunKind = typeof KINDS[number];
type Run = readonly [kind: RunKind, length: number];

const COUNTS: Step = ["call", "get_count"];
const OUT_OF_REACH = fc.constant(100_000);

/** Ends by reading the counts or the number of collections. */
export function longRuns(profile: ProfileName): fc.Arbitrary<Omit<Scenario, "id">> {
  const isPython2 = PYTHON_2.includes(profile);
  const kind = fc.constantFrom<RunKind>(...isPython2 ? PYTHON_2_KINDS : KINDS);
  const run = fc.tuple(kind, fc.integer({ min: 1, max: 120 }));
  // Only one, since a reading allocates.
  const reading = fc.constantFrom<Step>(COUNTS, isPython2 ? COUNTS : ["get_stats"], COUNTS);
  return fc.record({
    // The interpreter's own objects decide an increment, and without freeze() a full collection.
    thresholds: fc.tuple(
      INCREMENTAL.includes(profile) ? OUT_OF_REACH : fc.integer({ min: 5, max: 60 }),
      fc.nat(3),
      isPython2 ? OUT_OF_REACH : fc.nat(3),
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
