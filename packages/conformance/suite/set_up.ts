import type { Case } from "./case.ts";
import type { Scenario } from "../scenario/scenario.ts";

/** What a Python must do before a scenario's first step. It does no more, so no more can fail. */
export interface SetUp {
  /** A stray collection, or earlier garbage, could change the verdict. */
  readonly isDelicate: boolean;
  /** The interpreter's own objects are frozen. */
  readonly hidesOthers: boolean;
  /** The statistics are read, since the scenario's start at 0. */
  readonly readsStats: boolean;
}

/** Events that show when collections ran, or how much they found. */
const TELLING = /^\d+ (collect|get_count|get_stats|gc_callback|stderr|printed|garbage|churn)/;

export function setUpOf(scenario: Scenario | Case): SetUp {
  const { steps } = scenario;
  const has = (op: string) => steps.some((step) => step[0] === op);
  const readsStats = has("get_stats");
  if (!("expect" in scenario)) return { isDelicate: true, hidesOthers: true, readsStats };
  const watchesAges = steps.some(([op, generation]) =>
    (op === "collect" || op === "get_objects") && (generation === 0 || generation === 1)
  );
  return {
    isDelicate: watchesAges || scenario.match === "exact" && has("del") ||
      scenario.expect.some((event) => TELLING.test(event)),
    hidesOthers: scenario.assumesEmptyHeap === true || has("get_freeze_count"),
    readsStats,
  };
}
