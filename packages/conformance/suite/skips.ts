import { MEANINGS, PYTHON_SIGNS } from "../scenario/capabilities.ts";
import type { Target } from "../targets/target.ts";
import type { Case } from "./case.ts";

type Requirements = Pick<Case, "needs" | "assumesRefcounting" | "assumesPromptCollection">;

/** Why the target cannot run the case, if it cannot. */
export function reasonToSkip(
  { needs, assumesRefcounting, assumesPromptCollection }: Requirements,
  { implementation, pythonVersion, isFreeThreaded }: Omit<Target, "run">,
): string | undefined {
  const lacked = needs.filter((need) => !implementation.capabilities.includes(need))
    .map((need) => {
      const sign = pythonVersion && PYTHON_SIGNS[need];
      return sign ? `${MEANINGS[need]} (${sign})` : MEANINGS[need];
    });
  if (lacked.length > 0) return `needs ${lacked.join(" and ")}`;
  if (assumesPromptCollection && isFreeThreaded) {
    return "needs a collection at threshold 0, which a free-threaded build may put off";
  }
  const countsNothing = assumesRefcounting && implementation.refcounting === false;
  return countsNothing ? "needs objects to die by reference count" : undefined;
}
