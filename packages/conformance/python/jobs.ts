import type { Scenario } from "../scenario/scenario.ts";
import { setUpOf } from "../suite/set_up.ts";
import type { Job } from "../targets/target.ts";
import { scenarioFunction } from "./generate.ts";
import { literal } from "./literal.ts";

/** A function for each scenario, and `JOBS`, which tells the driver how to run each job. */
export function jobDefinitions(jobs: readonly Job[]): string {
  const functions = jobs.map((job, i) =>
    "source" in job ? "" : `${scenarioFunction(`scenario_${i}`, job)}\n\n\n`
  );
  const entries = jobs.map((job, i) =>
    "source" in job
      ? literal({ source: job.source, freezes: job.source.includes("gc.freeze") })
      : `dict(${literal(settingsOf(job))}, scenario=scenario_${i})`
  );
  return `${functions.join("")}JOBS = [\n${entries.map((each) => `    ${each},\n`).join("")}]\n`;
}

function settingsOf(scenario: Scenario): Record<string, boolean | null | readonly number[]> {
  const { isDelicate, hidesOthers, readsStats } = setUpOf(scenario);
  const { thresholds = null, steps } = scenario;
  return {
    thresholds,
    is_delicate: isDelicate,
    reads_stats: readsStats,
    hides_others: hidesOthers,
    freezes: hidesOthers || steps.some(([op, name]) => op === "freeze" || name === "freeze"),
    shuts_down: steps.at(-1)?.[0] === "shutdown",
  };
}
