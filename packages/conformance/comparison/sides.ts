import type { ProfileName } from "@pygc/gc-api";
import { runScenario } from "../scenario/interpreter.ts";
import type { Run, Scenario } from "../scenario/scenario.ts";
import { pygcAdapter } from "../targets/pygc_adapter.ts";

export type Both<T> = readonly [T, T];
export type Sides = Both<ProfileName>;

export function both<T, Result>([first, second]: Both<T>, map: (side: T) => Result): Both<Result> {
  return [map(first), map(second)];
}

/** The run on each side, less what changes from one process to the next. */
export function runOn(sides: Sides, scenario: Scenario): Both<Run> {
  return both(sides, (profile) => {
    const run = runScenario(pygcAdapter(profile), scenario);
    return { ...run, trace: run.trace.map(withoutAccidents) };
  });
}

/** Blanks addresses, timings, and generation sizes, which hold an interpreter's own objects. */
export function withoutAccidents(line: string): string {
  return line
    .replace(/0x[\da-f]+/g, "0x...")
    .replace(/[\d.]+s elapsed/, "...s elapsed")
    .replace(/(objects in \w+ generation:)(.*)/, (_, label, n) => label + n.replace(/\d+/g, "..."));
}

/** Whether the scenario ran to its end: a name or an argument that it needs may be missing. */
export function isComplete({ trace, stopped }: Run): boolean {
  return stopped === undefined && !trace.some((event) => event.endsWith(" raises AttributeError"));
}
