import { DESCRIPTIONS, PYTHON_FEATURES } from "../scenario/capabilities.ts";
import type { Target } from "../targets/target.ts";
import type { Case } from "./case.ts";

type Requirements = Pick<Case, "needs" | "assumesRefcounting" | "assumesPromptCollection">;

/** Returns the reason why the target cannot run the case, or `undefined` if it can. */
export function reasonToSkip(
  { needs, assumesRefcounting, assumesPromptCollection }: Requirements,
  { implementation, pythonVersion, isFreeThreaded }: Omit<Target, "run">,
): string | undefined {
  const lacked = needs.filter((need) => !implementation.capabilities.includes(need))
    .map((need) => {
      const feature = pythonVersion && PYTHON_FEATURES[need];
      return feature ? `${DESCRIPTIONS[need]} (${feature})` : DESCRIPTIONS[need];
    });
  if (lacked.length > 0) return `needs ${lacked.join(" and ")}`;
  if (assumesPromptCollection && isFreeThreaded) {
    return "needs a collection at threshold 0, which a free-threaded build may put off";
  }
  const lacksRefcounting = assumesRefcounting && implementation.refcounting === false;
  return lacksRefcounting ? "needs objects to die by reference count" : undefined;
}
