import type { ProfileName } from "@pygc/gc-api";
import { INCREMENTAL, since } from "../cases/define.ts";
import type { Step } from "../scenario/scenario.ts";

/** Whether the profile supports the step, and pygc must match a real interpreter's result. */
export function isComparable(step: Step, profile: ProfileName): boolean {
  const has = (first: ProfileName) => since(first).includes(profile);
  switch (step[0]) {
    case "object":
    case "instance":
      // Python 2 runs `__del__` at every death, so a resurrecting finalizer would loop forever.
      return step[2] === "resurrect" ? has("3.8") : step[2] !== "collect" || has("2.7");
    case "store":
      // Python 2 releases attributes in hash order, so an instance (named `i…`) gets only one.
      return has("3.8") || step[2] === 0 || !step[1].startsWith("i");
    case "collect":
      return step[1] === null || (has("2.7") && !(step[1] === 1 && INCREMENTAL.includes(profile)));
    case "freeze":
    case "unfreeze":
      return has("3.8") && !INCREMENTAL.includes(profile);
    case "get_objects":
      return has(step[1] === null ? "2.7" : "3.8");
    case "call":
    case "get_referrers":
    case "get_referents":
    case "is_tracked":
      return has("2.7");
    case "get_stats":
    case "add_callback":
      return has("3.8");
    case "is_finalized":
      return has("3.9");
    default:
      return true;
  }
}
