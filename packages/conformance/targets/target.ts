import type { Implementation } from "../adapter.ts";
import type { Run, Scenario } from "../scenario/scenario.ts";
import type { PythonCase } from "../suite/case.ts";

/** A run, or the reason for none: the target skipped the job, crashed, hung or broke protocol. */
export type Attempt = Run | { readonly skipped: string } | { readonly error: string };

/** A job is a scenario or, for a Python target only, a case written in Python. */
export type Job = Scenario | PythonCase;

/** Anything that can run scenarios. */
export interface Target {
  readonly implementation: Implementation;
  /** The version of the language, if the target is a Python. */
  readonly pythonVersion?: string;
  /** Whether it is a Python that was built without the GIL. */
  readonly isFreeThreaded?: boolean;
  /** Yields one attempt for each job, in order, and leaves no process running. */
  run(jobs: readonly Job[]): AsyncIterable<Attempt> | Iterable<Attempt>;
}
