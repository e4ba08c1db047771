import type { Adapter } from "../adapter.ts";
import { runScenario } from "../scenario/interpreter.ts";
import type { Run, Scenario } from "../scenario/scenario.ts";
import type { Target } from "../targets/target.ts";
import { runnable } from "./runnable.ts";

export interface Disagreement {
  readonly scenario: Scenario;
  readonly ours: readonly string[];
  readonly theirs: readonly string[];
}

interface Comparison {
  /** How many scenarios both sides ran and agreed on. */
  readonly agreed: number;
  readonly disagreement?: Disagreement;
}

/** Runs the scenarios on pygc and on the target, and stops at the first disagreement. */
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

/** Limits the total steps in one batch of candidates, since a long scenario has many cuts. */
const STEPS_PER_BATCH = 20_000;

/** Delta debugging: removes ever smaller chunks of steps while the disagreement remains. */
export async function shrink(
  ours: Adapter,
  target: Target,
  found: Disagreement,
): Promise<Disagreement> {
  let before: Disagreement;
  do {
    before = found;
    for (let size = found.scenario.steps.length >> 1; size >= 1; size >>= 1) {
      found = await removeChunks(ours, target, found, size);
    }
  } while (found !== before);
  return found;
}

/** Tries removing each chunk of `size` steps, and keeps each removal that still disagrees. */
async function removeChunks(
  ours: Adapter,
  target: Target,
  found: Disagreement,
  size: number,
): Promise<Disagreement> {
  let from = 0;
  while (from < found.scenario.steps.length) {
    const { scenario } = found;
    const { length } = scenario.steps;
    const count = Math.ceil(Math.min((length - from) / size, STEPS_PER_BATCH / length));
    const candidates = Array.from({ length: count }, (_, i): Scenario => ({
      ...scenario,
      steps: runnable(scenario.steps.toSpliced(from + i * size, size)),
    }));
    const { disagreement } = await compare(ours, target, candidates);
    from += size * (disagreement ? candidates.indexOf(disagreement.scenario) : count);
    found = disagreement ?? found;
  }
  return found;
}

function linesOf({ trace, stopped }: Run): string[] {
  return stopped === undefined ? [...trace] : [...trace, `stopped at ${stopped}`];
}
