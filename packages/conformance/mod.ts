/**
 * A conformance suite for Python's `gc` module. It checks a collector against the documentation,
 * and against what CPython does besides. To test your own collector, write an {@linkcode Adapter}.
 *
 * @example Run the documented cases of `gc.freeze` on pygc's 3.12 profile
 * ```ts
 * import { conformanceTests, pygcAdapter } from "@pygc/conformance";
 *
 * const tests = conformanceTests(pygcAdapter("3.12"), { claims: ["freeze"], tier: "documented" });
 * for (const { skip, fn } of tests) if (!skip) fn();
 * ```
 *
 * @module
 */

export type {
  AdaptedHeap,
  Adapter,
  Blueprint,
  Capability,
  Implementation,
  Sinks,
} from "./adapter.ts";
export { cases, claims } from "./cases/mod.ts";
export { compareProfiles } from "./comparison/compare_profiles.ts";
export type { Difference } from "./comparison/difference.ts";
export { type PythonProgram, toPython } from "./python/readable/mod.ts";
export {
  runScenario,
  type RunScenarioOptions,
  type ScenarioState,
} from "./scenario/interpreter.ts";
export { toScenario } from "./scenario/parse.ts";
export type { CallbackAction, Finalizer, Run, Scenario, Slot, Step } from "./scenario/scenario.ts";
export type { Case, Claim, Tier } from "./suite/case.ts";
export {
  type ConformanceTest,
  type ConformanceTestOptions,
  conformanceTests,
} from "./suite/conformance_tests.ts";
export type { Filter } from "./suite/select.ts";
export { pygcAdapter } from "./targets/pygc_adapter.ts";
