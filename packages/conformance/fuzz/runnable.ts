import type { Step } from "../scenario/scenario.ts";
import { Variables } from "../scenario/variables.ts";

/** Drops the steps that use what is missing. A tuple only loses the item, so its chain survives. */
export function runnable(steps: readonly Step[]): Step[] {
  const variables = new Variables();
  const ifMade = (name: string | null) => name !== null && variables.kindOf(name) ? name : null;
  return steps.flatMap((given): Step[] => {
    const step: Step = given[0] === "tuple" ? ["tuple", given[1], given[2].map(ifMade)] : given;
    if (variables.objectionTo(step)) return [];
    variables.apply(step);
    return [step];
  });
}
