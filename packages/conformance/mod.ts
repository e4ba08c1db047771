/**
 * A conformance suite for Python's `gc` module.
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
export { compareProfiles, type Difference } from "./comparison/compare_profiles.ts";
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
