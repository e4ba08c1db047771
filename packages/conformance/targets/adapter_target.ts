import type { Adapter } from "../adapter.ts";
import { runScenario } from "../scenario/interpreter.ts";
import type { Scenario } from "../scenario/scenario.ts";
import type { Attempt, Target } from "./target.ts";

export function attempt(adapter: Adapter, scenario: Scenario): Attempt {
  try {
    return runScenario(adapter, scenario);
  } catch (error) {
    return { error: `the adapter could not start a heap: ${error}` };
  }
}

/** Runs an adapter in this process. */
export function adapterTarget(adapter: Adapter): Target {
  return {
    implementation: adapter,
    *run(scenarios: readonly Scenario[]) {
      for (const scenario of scenarios) yield attempt(adapter, scenario);
    },
  };
}
