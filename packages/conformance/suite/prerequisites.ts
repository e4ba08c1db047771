// A case that fails while something that it relies on is broken says nothing of its own claim.

import type { ProfileName } from "@pygc/gc-api";
import { caseNamed } from "../cases/catalogue.ts";
import { PREREQUISITES } from "../cases/prerequisites.ts";
import { pythonOf } from "../python/readable/mod.ts";
import type { AnyCase } from "./case.ts";
import { isMissing, type Result } from "./result.ts";

/** The cases that show whether what this one relies on works, the most basic first. */
export function witnessesOf(each: AnyCase, profile: ProfileName): AnyCase[] {
  const python = pythonOf(each);
  const rank = PREREQUISITES.findIndex(({ witnesses }) => witnesses.includes(each.id));
  return PREREQUISITES.slice(0, rank < 0 ? undefined : rank)
    .filter(({ sign }) => sign.test(python))
    .flatMap(({ witnesses }) => witnesses.map((id) => caseNamed(id)!))
    .filter(({ claim, profiles }) => claim !== each.claim && profiles.includes(profile));
}

/** The cases, their witnesses, and theirs. */
export function withWitnesses(cases: readonly AnyCase[], profile: ProfileName): AnyCase[] {
  const all = new Set(cases);
  for (const each of all) for (const witness of witnessesOf(each, profile)) all.add(witness);
  return [...all];
}

/** The case's result, or blocked by the first of its witnesses that fails. */
export function settle(
  each: AnyCase,
  profile: ProfileName,
  resultOf: (each: AnyCase) => Result,
): Result {
  const result = resultOf(each);
  if (result.outcome !== "fail" || isMissing(result)) return result;
  for (const witness of witnessesOf(each, profile)) {
    const shown = settle(witness, profile, resultOf);
    // Had the case needed a missing name, it would have stopped there itself.
    if (shown.outcome !== "fail" || isMissing(shown)) continue;
    const reason = `it relies on what ${witness.id} shows to be broken`;
    return { ...result, outcome: "blocked", cause: shown.cause, reason };
  }
  return result;
}
