// An index of every claim and case, which is available without reading the Python cases' files.

import type { Claim } from "../suite/case.ts";
import { cases, ENTRIES } from "./mod.ts";
import { PYTHON_CASE_IDS } from "./python_ids.ts";

/** Unlike the exported `claims`, these include the claims that only Python cases check. */
export const ALL_CLAIMS: readonly Claim[] = ENTRIES.map(({ claim }) => claim);

export const ALL_CASE_IDS: readonly string[] = [...cases.map(({ id }) => id), ...PYTHON_CASE_IDS];

/** The `gc` names under test in a claim. An error in any other name only blocks its cases. */
export function namesUnderTest(claim: string): readonly string[] {
  return ENTRIES.find((entry) => entry.claim.id === claim)?.about ?? [];
}
