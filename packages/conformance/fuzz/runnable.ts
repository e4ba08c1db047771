import type { Step } from "../scenario/scenario.ts";
import { Variables } from "../scenario/variables.ts";

/**
 * Removes the steps that use an undefined variable. A tuple keeps its step and loses only the
 * undefined item, so that the rest of a chain of tuples stays valid.
 */
export function runnable(steps: readonly Step[]): Step[] {
  const variables = new Variables();
  const ifDefined = (name: string | null) => name !== null && variables.kindOf(name) ? name : null;
  return steps.flatMap((given): Step[] => {
    const step: Step = given[0] === "tuple" ? ["tuple", given[1], given[2].map(ifDefined)] : given;
    if (variables.errorIn(step)) return [];
    variables.apply(step);
    return [step];
  });
}
