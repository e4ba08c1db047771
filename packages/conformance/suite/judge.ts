import type { Implementation } from "../adapter.ts";
import { MEANINGS } from "../scenario/capabilities.ts";
import type { Attempt } from "../targets/target.ts";
import type { Case } from "./case.ts";

export const OUTCOMES = [
  "pass",
  "fail",
  "error",
  "skip",
  "known-failure",
  "unexpected-pass",
] as const;
export type Outcome = typeof OUTCOMES[number];

/** How one case went. */
export interface Result {
  readonly case: string;
  readonly claim: string;
  readonly outcome: Outcome;
  readonly reason?: string;
  readonly expected?: readonly string[];
  readonly actual?: readonly string[];
}

export function isFinding({ outcome }: Result): boolean {
  return outcome === "fail" || outcome === "error" || outcome === "unexpected-pass";
}

/** Why the implementation cannot run the case, if it cannot. */
export function reasonToSkip(
  needs: Case["needs"],
  { capabilities }: Implementation,
): string | undefined {
  const missing = needs.filter((need) => !capabilities.includes(need));
  return missing.length > 0
    ? `needs ${missing.map((need) => MEANINGS[need]).join(" and ")}`
    : undefined;
}

export function judge(testCase: Case, attempt: Attempt): Result {
  const { id, claim, expect: expected, match } = testCase;
  const about = { case: id, claim };
  if ("skipped" in attempt) return { ...about, outcome: "skip", reason: attempt.skipped };
  if ("error" in attempt) return { ...about, outcome: "error", reason: attempt.error };

  const kinds = new Set(expected.map(kindOf));
  const actual = attempt.trace.filter((event) => match === "exact" || kinds.has(kindOf(event)));
  if (attempt.stopped !== undefined) {
    return { ...about, outcome: "fail", reason: `stopped at ${attempt.stopped}`, expected, actual };
  }
  const agrees = actual.length === expected.length &&
    expected.every((each, i) => eventMatches(each, actual[i]!));
  return agrees ? { ...about, outcome: "pass" } : { ...about, outcome: "fail", expected, actual };
}

function kindOf(event: string): string {
  return event.split(" ", 2).join(" ");
}

function eventMatches(pattern: string, event: string): boolean {
  const [patterns, words] = [pattern.split(" "), event.split(" ")];
  return patterns.length === words.length &&
    patterns.every((each, i) => wordMatches(each, words[i]!));
}

function wordMatches(pattern: string, word: string): boolean {
  if (pattern === "*" || pattern === word) return true;
  const [range, least, most] = /^(\d*)\.\.(\d*)$/.exec(pattern) ?? [];
  return range !== undefined && /^\d+$/.test(word) && +word >= +least! && +word <= +(most || word);
}
