import { type Outcome, OUTCOMES, type Result } from "../suite/result.ts";

export function count(results: readonly Result[], ...outcomes: Outcome[]): number {
  return results.filter(({ outcome }) => outcomes.includes(outcome)).length;
}

/** Returns a line such as `3 passed, 1 failed, 2 skipped`. */
export function summarize(results: readonly Result[]): string {
  const words: Record<Outcome, string> = {
    "pass": "passed",
    "fail": "failed",
    "blocked": "blocked",
    "error": "errors",
    "skip": "skipped",
    "known-failure": "known failures",
    "unexpected-pass": "unexpected passes",
  };
  return OUTCOMES.filter((each) => each === "pass" || each === "fail" || count(results, each) > 0)
    .map((each) => `${count(results, each)} ${words[each]}`).join(", ");
}

/** The worst outcome of a claim's cases. Blocked and skipped cases count only if no case ran. */
export function overallOutcome(results: readonly Result[]): Outcome | undefined {
  const worstFirst: Outcome[] = [
    "fail",
    "error",
    "unexpected-pass",
    "known-failure",
    "pass",
    "blocked",
    "skip",
  ];
  return worstFirst.find((outcome) => count(results, outcome) > 0);
}

/** The cases passed, out of those that gave a verdict: `2/3`, or `2/3, 1 blocked`. */
export function score(results: readonly Result[]): string {
  const blocked = count(results, "blocked");
  const judged = results.length - blocked - count(results, "skip");
  if (judged === 0) return "";
  return `${count(results, "pass")}/${judged}${blocked > 0 ? `, ${blocked} blocked` : ""}`;
}
