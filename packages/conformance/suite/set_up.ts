import type { Case } from "./case.ts";
import type { Scenario } from "../scenario/scenario.ts";

/**
 * What a Python must do before a scenario's first step. Set-up is kept to the minimum, so that a
 * broken `gc` function blocks as few cases as possible.
 */
interface SetUp {
  /** The collector must be disabled and old garbage collected, or they could change the verdict. */
  readonly needsCleanStart: boolean;
  /** The interpreter's own objects must be frozen, so that the heap looks empty. */
  readonly freezesInterpreter: boolean;
  /** `get_stats()` must be read as a baseline, because a scenario's statistics start at 0. */
  readonly readsStats: boolean;
}

/** Events that show when collections ran, or how much they found. */
const COLLECTION_EVENTS =
  /^\d+ (collect|get_count|get_stats|gc_callback|stderr|printed|garbage|churn)/;

export function setUpOf(scenario: Scenario | Case): SetUp {
  const { steps } = scenario;
  const has = (op: string) => steps.some((step) => step[0] === op);
  const readsStats = has("get_stats");
  if (!("expect" in scenario)) {
    return { needsCleanStart: true, freezesInterpreter: true, readsStats };
  }
  const dependsOnAges = steps.some(([op, generation]) =>
    (op === "collect" || op === "get_objects") && (generation === 0 || generation === 1)
  );
  return {
    needsCleanStart: dependsOnAges || scenario.match === "exact" && has("del") ||
      scenario.expect.some((event) => COLLECTION_EVENTS.test(event)),
    freezesInterpreter: scenario.assumesEmptyHeap === true || has("get_freeze_count"),
    readsStats,
  };
}
