// A case that fails while something that it relies on is broken says nothing of its own claim.

import { PREREQUISITES } from "../cases/prerequisites.ts";
import { pythonOf } from "../python/readable/mod.ts";
import type { AnyCase } from "./case.ts";
import { isMissing, type Result } from "./result.ts";

/** The cases of the suite that show whether what this one relies on works, the most basic first. */
export function witnessesOf(each: AnyCase, suite: readonly AnyCase[]): AnyCase[] {
  const python = pythonOf(each);
  const rank = PREREQUISITES.findIndex(({ witnesses }) => witnesses.includes(each.id));
  return PREREQUISITES.slice(0, rank < 0 ? undefined : rank)
    .filter(({ sign }) => sign.test(python))
    .flatMap(({ witnesses }) => witnesses.flatMap((id) => suite.find((it) => it.id === id) ?? []))
    .filter(({ claim }) => claim !== each.claim);
}

/** The cases, their witnesses, and theirs. */
export function withWitnesses(cases: readonly AnyCase[], suite: readonly AnyCase[]): AnyCase[] {
  const all = new Set(cases);
  for (const each of all) for (const witness of witnessesOf(each, suite)) all.add(witness);
  return [...all];
}

/** The case's result, or blocked by the first of its witnesses that fails. */
export function settle(
  each: AnyCase,
  suite: readonly AnyCase[],
  resultOf: (each: AnyCase) => Result,
): Result {
  const result = resultOf(each);
  if (result.outcome !== "fail" || isMissing(result)) return result;
  for (const witness of witnessesOf(each, suite)) {
    const shown = settle(witness, suite, resultOf);
    // Had the case needed a missing name, it would have stopped there itself.
    if (shown.outcome !== "fail" || isMissing(shown)) continue;
    const reason = `it relies on what ${witness.id} shows to be broken`;
    return { ...result, outcome: "blocked", cause: shown.cause, reason };
  }
  return result;
}
