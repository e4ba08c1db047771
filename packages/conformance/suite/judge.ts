import { describeEvents, pythonOf } from "../python/readable/mod.ts";
import type { Run } from "../scenario/scenario.ts";
import type { Attempt } from "../targets/target.ts";
import { blameFor, type CaseError, firstUnexpectedError } from "./blame.ts";
import type { AnyCase, Case } from "./case.ts";
import { eventsMatch, eventsOf, observed } from "./events.ts";
import { doesNotHold, missingName, type Result } from "./result.ts";

type Verdict = Omit<Result, "case" | "claim">;

/** Judges a case by its own run. `applyPrerequisites` may later turn a failure into blocked. */
export function judge(each: AnyCase, attempt: Attempt): Result {
  return { case: each.id, claim: each.claim, ...verdictOn(each, attempt) };
}

function verdictOn(each: AnyCase, attempt: Attempt): Verdict {
  if ("skipped" in attempt) return { outcome: "skip", reason: attempt.skipped };
  if ("error" in attempt) {
    const cause = attempt.error.replace(/;.*/s, "").replace(/printed ".*/s, "printed noise");
    return { outcome: "error", cause, reason: attempt.error, python: pythonOf(each) };
  }
  const caseError = firstUnexpectedError(each, attempt);
  if (caseError) return verdictOnError(each, attempt, caseError);
  return "source" in each ? { outcome: "pass" } : verdictOnTrace(each, attempt);
}

function verdictOnError(each: AnyCase, { trace }: Run, caseError: CaseError): Verdict {
  const { place, name, error } = caseError;
  const note = error.startsWith("AssertionError")
    ? error.replace(/^AssertionError:? ?/, "") || "this is false"
    : error;
  // An error during set-up is reported as step 0's, so no line of the program gets the note.
  const isInSetUp = name !== undefined && !trace.some((event) => event.includes(" raises "));
  return {
    ...blameFor(each, caseError),
    reason: name ? `gc.${name}: ${error}` : error.replace(/: $/, ""),
    ..."expect" in each && { expected: each.expect, actual: observed(each, trace) },
    python: pythonOf(each, new Map(place && !isInSetUp ? [[place, note]] : [])),
  };
}

function verdictOnTrace(each: Case, { trace }: Run): Verdict {
  const { steps, expect: expected } = each;
  const actual = observed(each, trace);
  if (eventsMatch(expected, actual)) return { outcome: "pass" };
  const wrong = [...steps.keys()].filter((i) =>
    !eventsMatch(eventsOf(expected, i), eventsOf(actual, i))
  );
  const notes = wrong.map((i) =>
    [`step ${i}`, describeEvents(steps[i]!, eventsOf(actual, i))] as const
  );
  const first = steps[wrong[0] ?? -1];
  const lacks = first?.[0] === "has" && expected.includes(`${wrong[0]} has true`);
  return {
    outcome: "fail",
    cause: lacks ? missingName(first[1]) : doesNotHold(each.claim),
    expected,
    actual,
    python: pythonOf(each, new Map(notes)),
  };
}
