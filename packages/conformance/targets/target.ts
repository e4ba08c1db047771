import type { Implementation } from "../adapter.ts";
import type { Run, Scenario } from "../scenario/scenario.ts";

/** A run, or why there was none: the target declined it, or it crashed, hung or printed noise. */
export type Attempt = Run | { readonly skipped: string } | { readonly error: string };

/** Anything that can run scenarios. */
export interface Target {
  readonly implementation: Implementation;
  /** The version of the language, if the target is a Python. */
  readonly pythonVersion?: string;
  /** Gives one attempt for each scenario, in order, and leaves no process behind. */
  run(scenarios: readonly Scenario[]): AsyncIterable<Attempt> | Iterable<Attempt>;
}
