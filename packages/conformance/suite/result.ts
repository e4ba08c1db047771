export const OUTCOMES = [
  "pass",
  "fail",
  "blocked",
  "error",
  "skip",
  "known-failure",
  "unexpected-pass",
] as const;
export type Outcome = typeof OUTCOMES[number];

/** The result of one case. */
export interface Result {
  readonly case: string;
  readonly claim: string;
  readonly outcome: Outcome;
  /** The defect of the target. Cases with the same defect have the same text, to group them. */
  readonly cause?: string;
  readonly reason?: string;
  readonly expected?: readonly string[];
  readonly actual?: readonly string[];
  /** The case as Python, with a comment at each line that went wrong. */
  readonly python?: string;
}

/** A finding is a result that makes the command exit with 1. */
export function isFinding({ outcome }: Result): boolean {
  return outcome !== "pass" && outcome !== "skip" && outcome !== "known-failure";
}

export function missingName(name: string): string {
  return `\`gc.${name}\` is missing`;
}

export function isCausedByMissingName({ cause }: Result): boolean {
  return cause?.endsWith(" is missing") ?? false;
}

export function doesNotHold(claim: string): string {
  return `\`${claim}\` does not hold`;
}
