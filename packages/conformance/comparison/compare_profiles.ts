import type { ProfileName } from "@pygc/gc-api";
import { cases, claims } from "../cases/mod.ts";
import { pythonOf } from "../python/readable/mod.ts";
import { runScenario } from "../scenario/interpreter.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { observed } from "../suite/events.ts";
import { pygcAdapter } from "../targets/pygc_adapter.ts";

/** One behaviour in which two profiles differ. */
export interface Difference {
  /** Names the behaviour. */
  readonly id: string;
  /** What differs, in one sentence. */
  readonly summary: string;
  /** The lines of Python that show it. */
  readonly python: string;
  /** What they give on the first profile, and on the second. */
  readonly results: readonly [string, string];
  /** The same program, for `runScenario`. */
  readonly scenario: Scenario;
}

/** Runs the cases on two profiles, and lists each behaviour that differs. */
export function compareProfiles(first: ProfileName, second: ProfileName): Difference[] {
  const found = new Map<string, Difference>();
  for (const each of cases) {
    if (found.has(each.claim) || each.steps.some(([op]) => op === "churn")) continue;
    const resultOn = (profile: ProfileName) =>
      observed(each, runScenario(pygcAdapter(profile), each).trace).join("\n");
    const results = [resultOn(first), resultOn(second)] as const;
    if (results[0] === results[1]) continue;
    const { claim: id, steps, thresholds } = each;
    const summary = claims.find((claim) => claim.id === id)!.text;
    const scenario = { id, steps, ...thresholds && { thresholds } };
    found.set(id, { id, summary, python: pythonOf(each), results, scenario });
  }
  return [...found.values()];
}
