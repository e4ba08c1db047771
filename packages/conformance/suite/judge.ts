import { inWords, pythonOf } from "../python/readable/mod.ts";
import type { Run } from "../scenario/scenario.ts";
import type { Attempt } from "../targets/target.ts";
import type { AnyCase, Case } from "./case.ts";
import { eventsMatch, eventsOf, observed } from "./events.ts";
import { doesNotHold, missing, type Result } from "./result.ts";
import { blameFor, type Stop, stopOf } from "./stops.ts";

type Verdict = Omit<Result, "case" | "claim">;

/** How the case went, taken by itself. prerequisites.ts may then put a failure down to another. */
export function judge(each: AnyCase, attempt: Attempt): Result {
  return { case: each.id, claim: each.claim, ...verdictOn(each, attempt) };
}

function verdictOn(each: AnyCase, attempt: Attempt): Verdict {
  if ("skipped" in attempt) return { outcome: "skip", reason: attempt.skipped };
  if ("error" in attempt) {
    const cause = attempt.error.replace(/;.*/s, "").replace(/printed ".*/s, "printed noise");
    return { outcome: "error", cause, reason: attempt.error, python: pythonOf(each) };
  }
  const stop = stopOf(each, attempt);
  if (stop) return stopped(each, attempt, stop);
  return "source" in each ? { outcome: "pass" } : compared(each, attempt);
}

function stopped(each: AnyCase, { trace }: Run, stop: Stop): Verdict {
  const { place, name, error } = stop;
  const note = error.startsWith("AssertionError")
    ? error.replace(/^AssertionError:? ?/, "") || "this is false"
    : error;
  // An error before the first step is given as that step's.
  const isBeforeSteps = name !== undefined && !trace.some((event) => event.includes(" raises "));
  return {
    ...blameFor(each, stop),
    reason: name ? `gc.${name}: ${error}` : error.replace(/: $/, ""),
    ..."expect" in each && { expected: each.expect, actual: observed(each, trace) },
    python: pythonOf(each, new Map(place && !isBeforeSteps ? [[place, note]] : [])),
  };
}

function compared(each: Case, { trace }: Run): Verdict {
  const { steps, expect: expected } = each;
  const actual = observed(each, trace);
  if (eventsMatch(expected, actual)) return { outcome: "pass" };
  const wrong = [...steps.keys()].filter((i) =>
    !eventsMatch(eventsOf(expected, i), eventsOf(actual, i))
  );
  const notes = wrong.map((i) => [`step ${i}`, inWords(steps[i]!, eventsOf(actual, i))] as const);
  const first = steps[wrong[0] ?? -1];
  const lacks = first?.[0] === "has" && expected.includes(`${wrong[0]} has true`);
  return {
    outcome: "fail",
    cause: lacks ? missing(first[1]) : doesNotHold(each.claim),
    expected,
    actual,
    python: pythonOf(each, new Map(notes)),
  };
}
