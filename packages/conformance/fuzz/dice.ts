// Turns random numbers into steps that use only the variables that exist by then.

import fc from "fast-check";
import type { Finalizer, Slot, Step } from "../scenario/scenario.ts";
import { Variables } from "../scenario/variables.ts";

/** A step's kind, and numbers from which to pick its arguments. */
type Dice = readonly [op: Step[0], ...rolls: number[]];

export function dice(weights: Partial<Record<Step[0], number>>): fc.Arbitrary<Dice[]> {
  const op = fc.constantFrom(
    ...Object.entries(weights).flatMap(([op, n]) => Array<Step[0]>(n).fill(op as Step[0])),
  );
  const roll = fc.nat(2 ** 20);
  return fc.array(fc.tuple(op, roll, roll, roll), { minLength: 20, maxLength: 160, size: "max" });
}

interface Rules {
  readonly allowed: (step: Step) => boolean;
  readonly finalizers: readonly (Finalizer | null)[];
  /** Ends by deleting every variable and collecting. */
  readonly windsUp: boolean;
}

export function stepsFrom(rolls: readonly Dice[], { allowed, finalizers, windsUp }: Rules): Step[] {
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
  finalizers: Rules["finalizers"],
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
