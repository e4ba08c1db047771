// A case may fail because some other `gc` feature that it uses is broken. Small probe cases check
// those features, and a failing probe turns the case's outcome from "fail" into "blocked".

import { PREREQUISITES } from "../cases/prerequisites.ts";
import { pythonOf } from "../python/readable/mod.ts";
import type { AnyCase } from "./case.ts";
import { isCausedByMissingName, type Result } from "./result.ts";

/** Returns the probes for the features that a case uses, with the most basic first. */
export function probesFor(each: AnyCase, suite: readonly AnyCase[]): AnyCase[] {
  const python = pythonOf(each);
  const rank = PREREQUISITES.findIndex((entry) => entry.includes(each.id));
  return PREREQUISITES.slice(0, rank < 0 ? undefined : rank)
    .filter(([usage]) => usage.test(python))
    .flatMap(([, ...probes]) => probes.flatMap((id) => suite.find((it) => it.id === id) ?? []))
    .filter(({ claim }) => claim !== each.claim);
}

/** Returns the cases and, transitively, their probes. */
export function withProbes(cases: readonly AnyCase[], suite: readonly AnyCase[]): AnyCase[] {
  const all = new Set(cases);
  for (const each of all) for (const probe of probesFor(each, suite)) all.add(probe);
  return [...all];
}

/** Returns the case's result. A failure becomes "blocked" if one of the case's probes fails. */
export function applyPrerequisites(
  each: AnyCase,
  suite: readonly AnyCase[],
  resultOf: (each: AnyCase) => Result,
): Result {
  const result = resultOf(each);
  if (result.outcome !== "fail" || isCausedByMissingName(result)) return result;
  for (const probe of probesFor(each, suite)) {
    const probeResult = applyPrerequisites(probe, suite, resultOf);
    // A missing name cannot be the cause here, or the case itself would have stopped on it.
    if (probeResult.outcome !== "fail" || isCausedByMissingName(probeResult)) continue;
    const reason = `it relies on what ${probe.id} shows to be broken`;
    return { ...result, outcome: "blocked", cause: probeResult.cause, reason };
  }
  return result;
}
