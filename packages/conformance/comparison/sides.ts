import type { ProfileName } from "@pygc/gc-api";
import { runScenario } from "../scenario/interpreter.ts";
import type { Run, Scenario } from "../scenario/scenario.ts";
import { pygcAdapter } from "../targets/pygc_adapter.ts";

export type Both<T> = readonly [T, T];
export type Sides = Both<ProfileName>;

export function both<T, Result>([first, second]: Both<T>, map: (side: T) => Result): Both<Result> {
  return [map(first), map(second)];
}

/** Runs the scenario on both profiles, and normalizes the traces. */
export function runOn(sides: Sides, scenario: Scenario): Both<Run> {
  return both(sides, (profile) => {
    const run = runScenario(pygcAdapter(profile), scenario);
    return { ...run, trace: run.trace.map(normalize) };
  });
}

/** Masks what varies between processes: addresses, timings and the sizes of generations. */
export function normalize(line: string): string {
  return line
    .replace(/0x[\da-f]+/g, "0x...")
    .replace(/[\d.]+s elapsed/, "...s elapsed")
    .replace(/(objects in \w+ generation:)(.*)/, (_, label, n) => label + n.replace(/\d+/g, "..."));
}

/** Whether the scenario ran to its end. A profile may lack a function or argument that it uses. */
export function isComplete({ trace, stopped }: Run): boolean {
  return stopped === undefined && !trace.some((event) => event.endsWith(" raises AttributeError"));
}
