// Both kinds of case together. The package exports the scenarios alone, which any target can run.

import type { AnyCase, Claim } from "../suite/case.ts";
import { cases, ENTRIES } from "./mod.ts";
import { pythonCases } from "./python/mod.ts";

export const ALL_CLAIMS: readonly Claim[] = ENTRIES.map(({ claim }) => claim);

/** Claim by claim, with the scenarios first. */
export const ALL_CASES: readonly AnyCase[] = ALL_CLAIMS.flatMap(({ id }) =>
  [...cases, ...pythonCases].filter(({ claim }) => claim === id)
);

export function caseNamed(id: string): AnyCase | undefined {
  return ALL_CASES.find((each) => each.id === id);
}

/** The names in the module whose errors are the claim's own failure. */
export function namesAbout(claim: string): readonly string[] {
  return ENTRIES.find((entry) => entry.claim.id === claim)?.about ?? [];
}
