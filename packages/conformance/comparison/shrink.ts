import { runnable } from "../fuzz/runnable.ts";
import type { Scenario, Step } from "../scenario/scenario.ts";
import { eventsOf } from "../suite/events.ts";
import { both, isComplete, runOn, type Sides } from "./sides.ts";

/**
 * Removes every step that the difference does not depend on. The differing events must stay exactly
 * the same, or the scenario could end up showing a difference that its summary does not describe.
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
  // The loop runs backward, because removing a step can invalidate only later steps.
  for (let i = steps.length - 1; i >= 0; i--) {
    // `disable` always stays. A real interpreter's own allocations would start collections.
    if (steps[i]![0] === "call" && steps[i]![1] === "disable") continue;
    const fewer = runnable(steps.toSpliced(i, 1));
    if (differenceIn(fewer) === wanted) steps = fewer;
  }
  return { ...scenario, steps };
}
