import type { Scenario } from "../scenario/scenario.ts";
import { setUpOf } from "../suite/set_up.ts";
import type { Job } from "../targets/target.ts";
import { scenarioFunction } from "./generate.ts";
import { literal } from "./literal.ts";

/** Returns a complete Python program that runs the jobs and prints their events. */
export function driverProgram(driver: string, jobs: readonly Job[]): string {
  return `${driver}\n\n${jobDefinitions(jobs)}main(JOBS)\n`;
}

/** Returns a Python function for each scenario, and the list `JOBS` that the driver runs. */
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
  const { needsCleanStart, freezesInterpreter, readsStats } = setUpOf(scenario);
  const { thresholds = null, steps } = scenario;
  return {
    thresholds,
    needs_clean_start: needsCleanStart,
    reads_stats: readsStats,
    freezes_interpreter: freezesInterpreter,
    freezes: freezesInterpreter || steps.some(([op, name]) => op === "freeze" || name === "freeze"),
    shuts_down: steps.at(-1)?.[0] === "shutdown",
  };
}
