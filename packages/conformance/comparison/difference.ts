import type { Scenario } from "../scenario/scenario.ts";

/** One behaviour in which two profiles differ. */
export interface Difference {
  /** Names the behaviour, and is the same for every pair of profiles that differ in it. */
  readonly id: string;
  /** What differs, in one plain sentence that names both profiles. Its wording may change. */
  readonly summary: string;
  /** A short Python program that shows the difference. */
  readonly python: string;
  /** What the program prints or raises on each profile, in order, for a person to read. */
  readonly results: readonly [string, string];
  /** The same program as a scenario for `runScenario`, reduced to the steps that matter. */
  readonly scenario: Scenario;
}
