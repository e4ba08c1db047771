import { type ProfileName, profiles } from "@pygc/gc-api";
import { INCREMENTAL } from "../cases/define.ts";
import type { Step } from "../scenario/scenario.ts";
import type { Case } from "../suite/case.ts";
import { eventsMatch, observed } from "../suite/events.ts";
import { isUnder } from "../suite/select.ts";
import type { Difference } from "./difference.ts";
import { differentDefaults, differentNames, FIRST_CLAIMS } from "./first_look.ts";
import { programOf } from "./program.ts";
import { SHOWN_CASES } from "./shown_cases.ts";
import { shrink } from "./shrink.ts";
import { both, isComplete, runOn, type Sides } from "./sides.ts";
import { type Wording, WORDINGS } from "./wording.ts";

export type { Difference };

/** A case with more objects is slow, and runs only if the suite gives it to just one side. */
const MANY_OBJECTS = 5_000;
/** A case with more objects measures a peak, whose causes smaller cases show. */
const MOST_OBJECTS = 50_000;

/**
 * Runs the cases on two profiles, and lists each behaviour that differs once, with names and
 * defaults first. Swapping the profiles swaps each pair of results, and changes nothing else.
 *
 * @param first A profile. For a release such as 3.13.1, `profileFor` gives one.
 * @param second The profile to compare it with.
 * @throws {ValueError} If either is not a profile.
 */
export function compareProfiles(first: ProfileName, second: ProfileName): Difference[] {
  if (profiles.indexOf(first) > profiles.indexOf(second)) {
    return compareProfiles(second, first)
      .map((each) => ({ ...each, results: [each.results[1], each.results[0]] }));
  }
  const sides = [first, second] as const;
  const found = [...differentNames(sides), ...differentDefaults(sides)];
  if (first === second) return found;
  const explained = [...FIRST_CLAIMS];
  const rest = SHOWN_CASES.filter((each) => isWorthRunning(each, sides)).map(plainWording);
  for (const wording of [...WORDINGS, ...rest]) {
    if (explained.some((id) => isUnder(wording.shownBy, id))) continue;
    const difference = differenceIn(sides, wording);
    if (!difference) continue;
    found.push(difference);
    explained.push(wording.shownBy, ...wording.explains ?? []);
  }
  return found;
}

/** There is a difference if both sides can run the case, and just one passes it. */
function differenceIn(sides: Sides, wording: Wording): Difference | undefined {
  const each = SHOWN_CASES.find(({ id }) => id === wording.shownBy)!;
  const steps = each.steps.map(inAnyVersion);
  const runs = runOn(sides, { ...each, steps });
  const passes = both(runs, ({ trace }) => eventsMatch(each.expect, observed(each, trace)));
  if (passes[0] === passes[1] || !runs.every(isComplete)) return undefined;
  const { id } = wording;
  const { thresholds, assumesEmptyHeap } = each;
  const scenario = shrink(sides, {
    id,
    ...thresholds && { thresholds: [...thresholds] },
    // These two only repeat what the program has printed by then.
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

/** So that a case with no words of its own is never passed over. */
function plainWording({ id, claim }: Case): Wording {
  return { id, shownBy: id, passing: `${id} passes`, failing: "it fails", explains: [claim] };
}

/** The oldest version has a full collection too, but only with no argument. */
function inAnyVersion(step: Step): Step {
  return step[0] === "collect" && step[1] === 2 ? ["collect", null] : step;
}

function isWorthRunning({ steps, profiles: own }: Case, [first, second]: Sides): boolean {
  const most = own.includes(first) === own.includes(second) ? MANY_OBJECTS : MOST_OBJECTS;
  return steps.every((step) => step[0] !== "churn" && step[0] !== "cycles" || step[1] <= most);
}
