import { type ProfileName, profiles } from "@pygc/gc-api";
import { INCREMENTAL } from "../cases/define.ts";
import type { Step } from "../scenario/scenario.ts";
import type { Case } from "../suite/case.ts";
import { eventsMatch, observed } from "../suite/events.ts";
import { isUnder } from "../suite/select.ts";
import { COMPARED_CASES } from "./compared_cases.ts";
import type { Difference } from "./difference.ts";
import {
  differentDefaults,
  differentNames,
  NAME_AND_DEFAULT_CLAIMS,
} from "./names_and_defaults.ts";
import { programOf } from "./program.ts";
import { shrink } from "./shrink.ts";
import { both, isComplete, runOn, type Sides } from "./sides.ts";
import { type Wording, WORDINGS } from "./wording.ts";

/** A larger case is slow, so it runs only if the suite assigns it to just one of the profiles. */
const MAX_OBJECTS_IF_SHARED = 5_000;
/** A larger case never runs. It measures peak memory, whose causes the smaller cases show. */
const MAX_OBJECTS = 50_000;

/**
 * Runs the suite's scenarios on two of pygc's profiles, and lists each behaviour that differs once.
 * Differences in names and defaults come first. Swapping the profiles swaps each pair of results,
 * and changes nothing else.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compareProfiles } from "@pygc/conformance";
 *
 * const [thresholds] = compareProfiles("3.12", "3.13-generational");
 * assert.deepEqual(thresholds?.results, ["(700, 10, 10)", "(2000, 10, 10)"]);
 * ```
 *
 * @param first A profile. `profileFor` gives the profile of a release such as 3.13.1.
 * @param second The profile to compare it with.
 * @returns The differences, each with a Python program that shows it.
 * @throws {ValueError} If either argument is not a profile.
 */
export function compareProfiles(first: ProfileName, second: ProfileName): Difference[] {
  if (profiles.indexOf(first) > profiles.indexOf(second)) {
    return compareProfiles(second, first)
      .map((each) => ({ ...each, results: [each.results[1], each.results[0]] }));
  }
  const sides = [first, second] as const;
  const found = [...differentNames(sides), ...differentDefaults(sides)];
  if (first === second) return found;
  const explained = [...NAME_AND_DEFAULT_CLAIMS];
  const rest = COMPARED_CASES.filter((each) => isWorthRunning(each, sides)).map(fallbackWording);
  for (const wording of [...WORDINGS, ...rest]) {
    if (explained.some((id) => isUnder(wording.shownBy, id))) continue;
    const difference = differenceIn(sides, wording);
    if (!difference) continue;
    found.push(difference);
    explained.push(wording.shownBy, ...wording.explains ?? []);
  }
  return found;
}

/** The profiles differ if both can run the wording's case, and exactly one passes it. */
function differenceIn(sides: Sides, wording: Wording): Difference | undefined {
  const each = COMPARED_CASES.find(({ id }) => id === wording.shownBy)!;
  const steps = each.steps.map(portableStep);
  const runs = runOn(sides, { ...each, steps });
  const passes = both(runs, ({ trace }) => eventsMatch(each.expect, observed(each, trace)));
  if (passes[0] === passes[1] || !runs.every(isComplete)) return undefined;
  const { id } = wording;
  const { thresholds, assumesEmptyHeap } = each;
  const scenario = shrink(sides, {
    id,
    ...thresholds && { thresholds: [...thresholds] },
    // The `printed` and `finalized` steps would only repeat what the program has already printed.
    steps: structuredClone(steps.filter(([op]) => op !== "printed" && op !== "finalized")),
  });
  const summary = sentence(passes[0] ? sides : [sides[1], sides[0]], wording);
  return { id, summary, ...programOf(sides, scenario, assumesEmptyHeap), scenario };
}

function sentence([passer, failer]: Sides, wording: Wording): string {
  const incremental = INCREMENTAL.includes(passer) ? passer : failer;
  const caveat = wording.dependsOnIncrements
    ? ` (the result for ${incremental} depends on pygc's own increments, which are not CPython's)`
    : "";
  return `In ${passer}, ${wording.passing}; in ${failer}, ${wording.failing}${caveat}.`;
}

/** A case that has no entry in `WORDINGS` is still listed, under its id. */
function fallbackWording({ id, claim }: Case): Wording {
  return { id, shownBy: id, passing: `${id} passes`, failing: "it fails", explains: [claim] };
}

/** Rewrites `collect(2)` as `collect()`, because Python 2.2's `collect` takes no argument. */
function portableStep(step: Step): Step {
  return step[0] === "collect" && step[1] === 2 ? ["collect", null] : step;
}

function isWorthRunning({ steps, profiles: own }: Case, [first, second]: Sides): boolean {
  const most = own.includes(first) === own.includes(second) ? MAX_OBJECTS_IF_SHARED : MAX_OBJECTS;
  return steps.every((step) => step[0] !== "churn" && step[0] !== "cycles" || step[1] <= most);
}
