import { doesNotHold, isFinding, type Result } from "../suite/result.ts";
import { count } from "./tally.ts";

/** One defect of a target, and the findings that it causes. */
export interface Cause {
  readonly text: string;
  /** Failed cases come before blocked cases. */
  readonly results: readonly Result[];
}

/** Groups the findings by cause. The cause with the most cases comes first. */
export function causesOf(results: readonly Result[]): Cause[] {
  const groups = new Map<string, Result[]>();
  for (const result of results.filter(isFinding)) {
    const text = causeOf(result);
    if (!groups.has(text)) groups.set(text, []);
    groups.get(text)!.push(result);
  }
  const isBlocked = ({ outcome }: Result) => Number(outcome === "blocked");
  return [...groups]
    .map(([text, own]) => ({ text, results: own.sort((a, b) => isBlocked(a) - isBlocked(b)) }))
    .sort((a, b) => b.results.length - a.results.length);
}

/** Returns a line such as "`gc.set_debug` is missing: fails 1 case, blocks 9 cases". */
export function headline({ text, results }: Cause): string {
  const effects = [
    ["fails ", count(results, "fail")],
    ["blocks ", count(results, "blocked")],
    ["", count(results, "error", "unexpected-pass")],
  ] as const;
  const parts = effects.filter(([, n]) => n > 0)
    .map(([verb, n]) => `${verb}${n} ${n === 1 ? "case" : "cases"}`);
  return `${text}: ${parts.join(", ")}`;
}

/** A version 1 report may have no causes. */
function causeOf({ outcome, cause, claim }: Result): string {
  if (outcome === "unexpected-pass") return "known failures pass now";
  return cause ?? (outcome === "error" ? "the target gave no answer" : doesNotHold(claim));
}
