import type { Capability } from "../adapter.ts";
import type { Scenario, Step } from "./scenario.ts";

/** Each capability's description, which follows "needs" in the reason for a skip. */
export const DESCRIPTIONS: Readonly<Record<Capability, string>> = {
  "attributes": "instances with free attributes",
  "audit": "audit hooks",
  "dict-keys": "objects as a dict's keys",
  "finalizer": "finalizers (__del__)",
  "large-structures": "the steps that build large structures",
  "legacy-finalizer": "legacy finalizers",
  "refcount": "a reference count that can be read",
  "set": "sets",
  "shutdown": "a shutdown that can be watched",
  "stderr": "debug output that can be watched",
  "unraisable": "a report of errors in hooks",
  "weakref": "weak references",
};

/** The Python feature that provides each capability. */
export const PYTHON_FEATURES: Readonly<Partial<Record<Capability, string>>> = {
  "audit": "sys.addaudithook",
  "legacy-finalizer": "_testcapi.with_tp_del",
  "refcount": "sys.getrefcount",
  "shutdown": "subprocess",
  "stderr": "a replaceable sys.stderr",
  "unraisable": "sys.unraisablehook",
};

export const CAPABILITIES = Object.keys(DESCRIPTIONS) as readonly Capability[];

/** DEBUG_STATS, DEBUG_COLLECTABLE and DEBUG_UNCOLLECTABLE. */
const PRINTING_FLAGS = 7;

/** The capabilities that a scenario's steps use. */
export function capabilitiesOf({ steps }: Scenario): Capability[] {
  const needed = new Set(steps.flatMap(neededBy));
  return CAPABILITIES.filter((capability) => needed.has(capability));
}

function neededBy(step: Step): Capability[] {
  switch (step[0]) {
    case "instance":
      return ["attributes", ...neededBy(["object", step[1], step[2]])];
    case "object":
      if (step[2] === null) return [];
      if (step[2] === "legacy") return ["legacy-finalizer"];
      if (step[2] === "throw") return ["finalizer", "unraisable"];
      return step[2] === "watch" ? ["finalizer", "weakref"] : ["finalizer"];
    case "weakref":
      return step[3] === "throw" ? ["weakref", "unraisable"] : ["weakref"];
    case "add_callback":
      return step[2] === "throw" ? ["unraisable"] : [];
    case "set_debug":
      return typeof step[1] === "number" && step[1] & PRINTING_FLAGS ? ["stderr"] : [];
    case "add_key":
      return ["dict-keys"];
    case "append":
    case "ring":
      return ["large-structures"];
    case "printed":
      return ["stderr"];
    case "churn":
      return ["finalizer"];
    case "set":
    case "refcount":
    case "audit":
    case "shutdown":
      return [step[0]];
    default:
      return [];
  }
}
