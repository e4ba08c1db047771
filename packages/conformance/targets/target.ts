import type { Implementation } from "../adapter.ts";
import type { Run, Scenario } from "../scenario/scenario.ts";
import type { PythonCase } from "../suite/case.ts";

/** A run, or why there was none: the target declined it, or it crashed, hung or printed noise. */
export type Attempt = Run | { readonly skipped: string } | { readonly error: string };

/** Only a Python is given cases in plain Python. */
export type Job = Scenario | PythonCase;

/** Anything that can run scenarios. */
export interface Target {
  readonly implementation: Implementation;
  /** The version of the language, if the target is a Python. */
  readonly pythonVersion?: string;
  /** Whether it is a Python that was built without the GIL. */
  readonly isFreeThreaded?: boolean;
  /** Gives one attempt for each job, in order, and leaves no process behind. */
  run(jobs: readonly Job[]): AsyncIterable<Attempt> | Iterable<Attempt>;
}
