// Turns random numbers into steps that use only the variables that exist by then.

import fc from "fast-check";
import type { Finalizer, Slot, Step } from "../scenario/scenario.ts";
import { Variables } from "../scenario/variables.ts";

/** A step's operation, and random numbers that choose its arguments. */
type StepSeed = readonly [op: Step[0], ...choices: number[]];

export function stepSeeds(weights: Partial<Record<Step[0], number>>): fc.Arbitrary<StepSeed[]> {
  const op = fc.constantFrom(
    ...Object.entries(weights).flatMap(([op, n]) => Array<Step[0]>(n).fill(op as Step[0])),
  );
  const random = fc.nat(2 ** 20);
  return fc.array(fc.tuple(op, random, random, random), {
    minLength: 20,
    maxLength: 160,
    size: "max",
  });
}

interface Rules {
  readonly allowed: (step: Step) => boolean;
  readonly finalizers: readonly (Finalizer | null)[];
  /** Whether the scenario ends by deleting every variable and collecting. */
  readonly endsWithTeardown: boolean;
}

export function stepsFrom(
  seeds: readonly StepSeed[],
  { allowed, finalizers, endsWithTeardown }: Rules,
): Step[] {
  const variables = new Variables();
  const steps: Step[] = [];
  const add = (step: Step) => {
    if (!allowed(step) || variables.errorIn(step)) return;
    variables.apply(step);
    steps.push(step);
  };
  for (const each of seeds) add(stepFrom(each, variables.names, steps.length, finalizers));
  if (endsWithTeardown) {
    for (const name of variables.names) add(["del", name]);
    for (const step of [["collect", null], ["garbage"], ["release"], ["collect", null]] as const) {
      add(step);
    }
  }
  add(["get_stats"]);
  return steps;
}

function stepFrom(
  [op, a, b, c]: StepSeed,
  names: string[],
  index: number,
  finalizers: Rules["finalizers"],
): Step {
  const pick = <T>(random: number | undefined, choices: readonly T[]) =>
    choices[random! % choices.length]!;
  const value = (random: number | undefined) =>
    random! % 7 === 0 ? null : pick(random! >> 3, names) ?? null;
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
      return [op, fresh, [a, b, c].map((random) => random! % 2 ? value(random! >> 1) : null)];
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
