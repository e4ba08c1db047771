import { runnable } from "../fuzz/runnable.ts";
import type { Scenario, Step } from "../scenario/scenario.ts";
import { eventsOf } from "../suite/events.ts";
import { both, isComplete, runOn, type Sides } from "./sides.ts";

/**
 * Drops every step that can go without changing what either side gives where the two differ. A cut
 * that left some other difference would no longer show what the sentence says.
 */
export function shrink(sides: Sides, scenario: Scenario): Scenario {
  const differenceIn = (steps: readonly Step[]) => {
    const runs = runOn(sides, { ...scenario, steps });
    if (!runs.every(isComplete)) return undefined;
    const events = steps.map((_, i) => both(runs, ({ trace }) => eventsOf(trace, i).join("\n")));
    return JSON.stringify(events.filter(([first, second]) => first !== second));
  };
  let { steps } = scenario;
  const wanted = differenceIn(steps);
  // Backward, since a cut takes with it only later steps.
  for (let i = steps.length - 1; i >= 0; i--) {
    // On a real interpreter, whose heap is never empty, other collections would come without it.
    if (steps[i]![0] === "call" && steps[i]![1] === "disable") continue;
    const fewer = runnable(steps.toSpliced(i, 1));
    if (differenceIn(fewer) === wanted) steps = fewer;
  }
  return { ...scenario, steps };
}
