// Compares verdicts with the programs' labels, and counts how they came out.

import type { Header } from "./corpus.ts";

interface Finding {
  readonly kind: string;
  readonly pattern?: string;
  readonly type?: string;
  readonly place?: string;
  readonly cause?: string;
}

/** What the benchmark reads of `leaks --json`. */
export interface Verdict {
  readonly answer: "leak" | "no-leak" | "unknown";
  readonly processes: readonly {
    readonly leaks: readonly Finding[];
    readonly rising: readonly Finding[];
  }[];
}

export const MACHINES = ["quiet", "busy"] as const;
export type Machine = typeof MACHINES[number];

const OUTCOMES = {
  Leaking: ["named", "called a leak, but not named", "cannot tell", '"No leak" (a miss)'],
  Healthy: ["no leak", "cannot tell", "false alarm"],
} as const;

type Truth = keyof typeof OUTCOMES;
export type Outcome = { [T in Truth]: `${T}: ${typeof OUTCOMES[T][number]}` }[Truth];

export interface Result {
  readonly machine: Machine;
  readonly outcome: Outcome;
}

/** The text of each finding, which is what a header's regular expression is matched against. */
export function findings(verdict: Verdict, list: "leaks" | "rising"): string[] {
  return verdict.processes.flatMap((process) => process[list])
    .map(({ kind, pattern, type, place, cause }) => [kind, pattern, type, place, cause].join(" "));
}

export function outcomeOf({ finding }: Header, verdict: Verdict): Outcome {
  if (verdict.answer === "unknown") return `${finding ? "Leaking" : "Healthy"}: cannot tell`;
  if (!finding) return verdict.answer === "leak" ? "Healthy: false alarm" : "Healthy: no leak";
  if (verdict.answer === "no-leak") return 'Leaking: "No leak" (a miss)';
  return findings(verdict, "leaks").some((text) => finding.test(text))
    ? "Leaking: named"
    : "Leaking: called a leak, but not named";
}

export function isRight(outcome: Outcome): boolean {
  return outcome === "Leaking: named" || outcome === "Healthy: no leak";
}

/** A row for each outcome, and a column for each machine that has results. */
export function tally(results: readonly Result[]): string[][] {
  const machines = MACHINES.filter((machine) => results.some((one) => one.machine === machine));
  const count = (machine: Machine, prefix: string) =>
    results.filter((one) => one.machine === machine && one.outcome.startsWith(prefix)).length;
  const rows = Object.entries(OUTCOMES).flatMap(([truth, outcomes]) =>
    outcomes.map((outcome) => {
      const label = `${truth}: ${outcome}`;
      return [label, ...machines.map((on) => `${count(on, label)} of ${count(on, truth)}`)];
    })
  );
  return [["Runs, model-labelled", ...machines.map((machine) => `A ${machine} machine`)], ...rows];
}
