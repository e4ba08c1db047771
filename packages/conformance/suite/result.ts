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

/** How one case went. */
export interface Result {
  readonly case: string;
  readonly claim: string;
  readonly outcome: Outcome;
  /** What is wrong with the target, in words that every case with the same cause shares. */
  readonly cause?: string;
  readonly reason?: string;
  readonly expected?: readonly string[];
  readonly actual?: readonly string[];
  /** The case as Python, with a comment at each line that went wrong. */
  readonly python?: string;
}

export function isFinding({ outcome }: Result): boolean {
  return outcome !== "pass" && outcome !== "skip" && outcome !== "known-failure";
}

export function missing(name: string): string {
  return `\`gc.${name}\` is missing`;
}

export function isMissing({ cause }: Result): boolean {
  return cause?.endsWith(" is missing") ?? false;
}

export function doesNotHold(claim: string): string {
  return `\`${claim}\` does not hold`;
}
