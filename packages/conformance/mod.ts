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
export { runScenario } from "./scenario/interpreter.ts";
export type { CallbackAction, Finalizer, Run, Scenario, Slot, Step } from "./scenario/scenario.ts";
export { pygcAdapter } from "./targets/pygc_adapter.ts";
