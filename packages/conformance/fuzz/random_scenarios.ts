import type { ProfileName } from "@pygc/gc-api";
import fc from "fast-check";
import type { Capability } from "../adapter.ts";
import { INCREMENTAL, PYTHON_2, since } from "../cases/define.ts";
import { capabilitiesOf } from "../scenario/capabilities.ts";
import type { Finalizer, Scenario, Slot, Step } from "../scenario/scenario.ts";
import { Variables } from "../scenario/variables.ts";
import { deepChains } from "./deep_chains.ts";
import { longRuns } from "./long_runs.ts";
import { runnable } from "./runnable.ts";

/** A step's kind, and numbers from which to pick its arguments. */
type Dice = readonly [op: Step[0], ...rolls: number[]];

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
 * Unfreezing brings CPython's `gc.garbage` into the scan, with the driver's list of the resurrected,
 * and that reorders what they hold. So a scenario that unfreezes puts nothing in either.
 */
const THAWING_WEIGHTS = { ...GRAPH_WEIGHTS, set_debug: 0, freeze: 3, unfreeze: 3 };
const KEEPING: typeof FINALIZERS = ["resurrect", "legacy", "watch"];

/** Other objects, and the frames of nested finalizers, make CPython's allocation count erratic. */
const AUTOMATIC_WEIGHTS = { object: 10, store: 10, del: 9 };

function dice(weights: Partial<Record<Step[0], number>>): fc.Arbitrary<Dice[]> {
  const op = fc.constantFrom(
    ...Object.entries(weights).flatMap(([op, n]) => Array<Step[0]>(n).fill(op as Step[0])),
  );
  const roll = fc.nat(2 ** 20);
  return fc.array(fc.tuple(op, roll, roll, roll), { minLength: 20, maxLength: 160, size: "max" });
}

export interface RandomOptions {
  readonly seed: number;
  readonly count: number;
  readonly capabilities: readonly Capability[];
  /** Finalizers to leave out. */
  readonly without?: readonly Finalizer[];
}

/** The same seed gives the same scenarios. They use only what the profile and the target have. */
export function randomScenarios(
  profile: ProfileName,
  options: RandomOptions,
): Scenario[] {
  const allowed = (step: Step) =>
    isComparable(step, profile) && !options.without?.some((each) => each === step[2]) &&
    capabilitiesOf({ id: "", steps: [step] }).every((need) => options.capabilities.includes(need));
  const graph = dice(GRAPH_WEIGHTS).map((rolls) => ({
    steps: build(rolls, allowed, FINALIZERS, true),
  }));
  const thawing = dice(THAWING_WEIGHTS).map((rolls) => ({
    steps: build(rolls, allowed, FINALIZERS.filter((each) => !KEEPING.includes(each)), true),
  }));
  const automatic = fc.record({
    thresholds: fc.tuple(fc.integer({ min: 1, max: 8 }), fc.nat(3), fc.nat(3)),
    steps: dice(AUTOMATIC_WEIGHTS).map((rolls) =>
      build(rolls, allowed, [null, "log", "log"], false)
    ),
  });
  // Without freeze(), or with increments, the interpreter's own objects decide what is collected.
  const hasAutomatic = !INCREMENTAL.includes(profile) && !PYTHON_2.includes(profile);
  const narrowed = ({ steps, ...rest }: Omit<Scenario, "id">) => ({
    ...rest,
    steps: runnable(steps.filter(allowed)),
  });
  const any = fc.oneof(
    { arbitrary: graph, weight: 20 },
    { arbitrary: thawing, weight: hasAutomatic ? 4 : 0 },
    { arbitrary: automatic, weight: hasAutomatic ? 4 : 0 },
    { arbitrary: deepChains(profile).map(narrowed), weight: 2 },
    { arbitrary: longRuns(profile).map(narrowed), weight: 2 },
  );
  return fc.sample(any, { seed: options.seed, numRuns: options.count, unbiased: true })
    .map((scenario, i) => ({ id: `seed-${options.seed}-${i}`, ...scenario }));
}

function isComparable(step: Step, profile: ProfileName): boolean {
  const has = (first: ProfileName) => since(first).includes(profile);
  switch (step[0]) {
    case "object":
    case "instance":
      // Python 2 finalizes at every death, so a resurrection never ends.
      return step[2] === "resurrect" ? has("3.8") : step[2] !== "collect" || has("2.7");
    case "store":
      // Python 2 keeps attributes in hash order, so an instance gets only one.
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

function build(
  rolls: readonly Dice[],
  allowed: (step: Step) => boolean,
  finalizers: typeof FINALIZERS,
  windsUp: boolean,
): Step[] {
  const variables = new Variables();
  const steps: Step[] = [];
  const add = (step: Step) => {
    if (!allowed(step) || variables.objectionTo(step)) return;
    variables.apply(step);
    steps.push(step);
  };
  for (const each of rolls) add(stepFrom(each, variables.names, steps.length, finalizers));
  if (windsUp) {
    for (const name of variables.names) add(["del", name]);
    for (const step of [["collect", null], ["garbage"], ["release"], ["collect", null]] as const) {
      add(step);
    }
  }
  add(["get_stats"]);
  return steps;
}

function stepFrom(
  [op, a, b, c]: Dice,
  names: string[],
  index: number,
  finalizers: typeof FINALIZERS,
): Step {
  const pick = <T>(roll: number | undefined, choices: readonly T[]) =>
    choices[roll! % choices.length]!;
  const value = (roll: number | undefined) =>
    roll! % 7 === 0 ? null : pick(roll! >> 3, names) ?? null;
  const fresh = `${op[0]}${index}`;
  switch (op) {
    case "object":
    case "instance":
      return [op, fresh, pick(a, finalizers)];
    case "list":
    case "dict":
    case "set":
      return [op, fresh];
    case "tuple":
      return [op, fresh, [a, b, c].map((roll) => roll! % 2 ? value(roll! >> 1) : null)];
    case "weakref":
      return [op, fresh, pick(a, names) ?? "", pick(b, [false, true, true, "throw"] as const)];
    case "store":
      return [op, pick(a, names) ?? "", pick<Slot>(b, [0, 1, 2]), value(c)];
    case "collect":
    case "get_objects":
      return [op, pick(a, [0, 0, 1, 2, null])];
    case "set_debug":
      return [op, pick(a, [0, 0, 32])];
    case "add_callback":
      return [op, fresh, pick(a, ["log", "throw", "collect"] as const)];
    case "del":
    case "get_referrers":
    case "get_referents":
    case "is_tracked":
    case "is_finalized":
    case "refcount":
    case "deref":
      return [op, pick(a, names) ?? ""] as Step;
    default:
      return [op] as Step;
  }
}
