import type { ProfileName } from "@pygc/gc-api";
import { between, deadCycle } from "../cases/define.ts";
import { capabilitiesOf } from "../scenario/capabilities.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { reasonToSkip } from "../suite/skips.ts";
import type { Target } from "../targets/target.ts";

const PROBE: Scenario = {
  id: "weakref-from-finalizer",
  steps: [...deadCycle("a", "watch"), ["collect", null]],
};

/**
 * If a cycle's finalizer creates a weakref, late releases of 3.13 and 3.14 clear that weakref
 * without calling its callback (python/cpython#144214, #144444). The first such releases are not
 * known, so this probes the target.
 */
export async function skipsLateWeakrefCallbacks(
  target: Target,
  profile: ProfileName,
): Promise<boolean> {
  if (!between("3.13", "3.14-generational").includes(profile)) return false;
  if (reasonToSkip({ needs: capabilitiesOf(PROBE) }, target)) return false;
  for await (const attempt of target.run([PROBE])) {
    const trace = "trace" in attempt ? attempt.trace.join() : "";
    return trace.includes("finalize a") && !trace.includes("callback");
  }
  return false;
}
