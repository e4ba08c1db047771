import type { Adapter } from "../adapter.ts";
import { runScenario } from "../scenario/interpreter.ts";
import type { Run, Scenario, Step } from "../scenario/scenario.ts";
import { Variables } from "../scenario/variables.ts";
import type { Target } from "../targets/target.ts";

export interface Disagreement {
  readonly scenario: Scenario;
  readonly ours: readonly string[];
  readonly theirs: readonly string[];
}

export interface Comparison {
  /** How many scenarios both sides ran and agreed on. */
  readonly agreed: number;
  readonly disagreement?: Disagreement;
}

/** Runs the scenarios on both sides, up to the first on which they differ. */
export async function compare(
  ours: Adapter,
  target: Target,
  scenarios: readonly Scenario[],
  onProgress: (done: number) => void = () => {},
): Promise<Comparison> {
  let [done, agreed] = [0, 0];
  for await (const attempt of target.run(scenarios)) {
    const scenario = scenarios[done++]!;
    onProgress(done);
    if ("skipped" in attempt) continue;
    const sides = {
      ours: linesOf(runScenario(ours, scenario)),
      theirs: "error" in attempt ? [attempt.error] : linesOf(attempt),
    };
    if (sides.ours.join("\n") !== sides.theirs.join("\n")) {
      return { agreed, disagreement: { scenario, ...sides } };
    }
    agreed++;
  }
  return { agreed };
}

/** Takes steps away for as long as the sides still differ. Each round is one run of the target. */
export async function shrink(
  ours: Adapter,
  target: Target,
  found: Disagreement,
): Promise<Disagreement> {
  while (true) {
    const { disagreement } = await compare(ours, target, smallerThan(found.scenario));
    if (!disagreement) return found;
    found = disagreement;
  }
}

/** Shortest first. */
function smallerThan(scenario: Scenario): Scenario[] {
  const { steps } = scenario;
  const candidates = new Map<string, Step[]>();
  for (let size = steps.length >> 1; size >= 1; size >>= 1) {
    for (let from = 0; from < steps.length; from += size) {
      const rest = runnable(steps.toSpliced(from, size));
      candidates.set(JSON.stringify(rest), rest);
    }
  }
  return [...candidates.values()].sort((a, b) => a.length - b.length).map((steps) => ({
    ...scenario,
    steps,
  }));
}

/** Drops the steps that used what has been taken away. */
function runnable(steps: readonly Step[]): Step[] {
  const variables = new Variables();
  return steps.filter((step) => {
    if (variables.objectionTo(step)) return false;
    variables.apply(step);
    return true;
  });
}

function linesOf({ trace, stopped }: Run): string[] {
  return stopped === undefined ? [...trace] : [...trace, `stopped at ${stopped}`];
}
