import type { ProfileName } from "@pygc/gc-api";
import fc from "fast-check";
import type { Capability } from "../adapter.ts";
import { INCREMENTAL, PYTHON_2 } from "../cases/define.ts";
import { capabilitiesOf } from "../scenario/capabilities.ts";
import type { Finalizer, Scenario, Step } from "../scenario/scenario.ts";
import { isComparable } from "./comparable.ts";
import { deepChains } from "./deep_chains.ts";
import { longRuns } from "./long_runs.ts";
import { stepSeeds, stepsFrom } from "./random_steps.ts";
import { runnable } from "./runnable.ts";

const FINALIZERS: readonly (Finalizer | null)[] = [
  null,
  null,
  null,
  "log",
  "log",
  "resurrect",
  "unlink",
  "collect",
  "allocate",
  "legacy",
  "throw",
  "peek",
  "peek",
  "watch",
];

const GRAPH_WEIGHTS = {
  object: 12,
  instance: 5,
  list: 4,
  dict: 4,
  set: 2,
  tuple: 4,
  weakref: 8,
  store: 44,
  del: 30,
  collect: 9,
  release: 2,
  clear_garbage: 1,
  set_debug: 1,
  freeze: 1,
  add_callback: 1,
  get_objects: 2,
  get_referrers: 1,
  get_referents: 1,
  garbage: 1,
  is_tracked: 2,
  is_finalized: 1,
  refcount: 2,
  deref: 3,
  get_stats: 1,
};

/**
 * Unfreezing exposes CPython's `gc.garbage` and the driver's list of resurrected objects to the
 * collector, whose scan then reorders their items. So a scenario that unfreezes keeps both empty.
 */
const UNFREEZE_WEIGHTS = { ...GRAPH_WEIGHTS, set_debug: 0, freeze: 3, unfreeze: 3 };
const RETAINING: typeof FINALIZERS = ["resurrect", "legacy", "watch"];

/** Other types, and the frames of nested finalizers, make CPython's allocation count unstable. */
const AUTOMATIC_WEIGHTS = { object: 10, store: 10, del: 9 };

interface RandomOptions {
  readonly seed: number;
  readonly count: number;
  readonly capabilities: readonly Capability[];
  /** Finalizers to leave out. */
  readonly without?: readonly Finalizer[];
}

/** The same seed gives the same scenarios. They use only what the profile and the target have. */
export function randomScenarios(profile: ProfileName, options: RandomOptions): Scenario[] {
  const allowed = (step: Step) =>
    isComparable(step, profile) && !options.without?.some((each) => each === step[2]) &&
    capabilitiesOf({ id: "", steps: [step] }).every((need) => options.capabilities.includes(need));
  const graphs = (weights: typeof GRAPH_WEIGHTS, finalizers: typeof FINALIZERS) =>
    stepSeeds(weights).map((seeds) => ({
      steps: stepsFrom(seeds, { allowed, finalizers, endsWithTeardown: true }),
    }));
  const unfreezing = graphs(UNFREEZE_WEIGHTS, FINALIZERS.filter((it) => !RETAINING.includes(it)));
  const automatic = fc.record({
    thresholds: fc.tuple(fc.integer({ min: 1, max: 8 }), fc.nat(3), fc.nat(3)),
    steps: stepSeeds(AUTOMATIC_WEIGHTS).map((seeds) =>
      stepsFrom(seeds, { allowed, finalizers: [null, "log", "log"], endsWithTeardown: false })
    ),
  });
  // In Python 2 and with increments, the interpreter's own objects affect automatic collections.
  const hasAutomatic = !INCREMENTAL.includes(profile) && !PYTHON_2.includes(profile);
  const narrowed = ({ steps, ...rest }: Omit<Scenario, "id">) => ({
    ...rest,
    steps: runnable(steps.filter(allowed)),
  });
  const any = fc.oneof(
    { arbitrary: graphs(GRAPH_WEIGHTS, FINALIZERS), weight: 20 },
    { arbitrary: unfreezing, weight: hasAutomatic ? 4 : 0 },
    { arbitrary: automatic, weight: hasAutomatic ? 4 : 0 },
    { arbitrary: deepChains(profile).map(narrowed), weight: 2 },
    { arbitrary: longRuns(profile).map(narrowed), weight: 2 },
  );
  return fc.sample(any, { seed: options.seed, numRuns: options.count, unbiased: true })
    .map((scenario, i) => ({ id: `seed-${options.seed}-${i}`, ...scenario }));
}
