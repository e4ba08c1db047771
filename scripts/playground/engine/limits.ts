// How much of a program the page takes on.

import type { Step } from "@pygc/conformance";
import { withCommas } from "./terms.ts";

export const MAX_STEPS = 1000;
const MAX_NAMED = 300;
/** A link could otherwise ask for more memory than a tab has. */
const MAX_NAMELESS = 1_000_000;

export const MAKERS = ["object", "instance", "list", "dict", "set", "tuple", "weakref"];

/** The first step that asks for too much, and why. */
export function excessIn(steps: readonly Step[]): { index: number; reason: string } | undefined {
  let [named, nameless] = [0, 0];
  for (const [index, step] of steps.entries()) {
    if (MAKERS.includes(step[0])) named++;
    if (step[0] === "cycles" || step[0] === "churn") nameless += step[1];
    if (named > MAX_NAMED) {
      return { index, reason: `the playground draws at most ${MAX_NAMED} objects` };
    }
    if (nameless > MAX_NAMELESS) {
      const most = withCommas(MAX_NAMELESS);
      return { index, reason: `the playground makes at most ${most} nameless objects` };
    }
  }
  return undefined;
}
