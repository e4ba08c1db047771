// What programs do between collections. The twins are in workloads.py.

import type { Dict, GcObject, Heap, Instance, Value } from "@pygc/gc-api";
import { timed, type Workload, type Workloads } from "./workload.ts";

/** Stores `a` and `b` in turn, and returns the seconds that it took. */
type Store = (heap: Heap, a: Value, b: Value, turns: number) => number;

/** Chooses the two values, given two objects. They differ, so that every store is a change. */
type Values = (a: GcObject, b: GcObject) => [Value, Value];

function storing(title: string, values: Values, store: Store): Workload {
  return {
    title,
    run({ heap }, size) {
      using a = heap.list();
      using b = heap.list();
      return store(heap, ...values(a, b), size >> 1);
    },
  };
}

function setAttribute(target: Instance, a: Value, b: Value, turns: number): void {
  for (let i = 0; i < turns; i++) {
    target.set("prev", a);
    target.set("prev", b);
  }
}

function setKey(target: Dict, a: Value, b: Value, turns: number): void {
  for (let i = 0; i < turns; i++) {
    target.set("prev", a);
    target.set("prev", b);
  }
}

function attributes(slots?: string[]): Store {
  return (heap, a, b, turns) => {
    using target = heap.defineClass("Node", { slots }).create();
    target.set("next", null);
    return timed(() => setAttribute(target, a, b, turns));
  };
}

const keys: Store = (heap, a, b, turns) => {
  using target = heap.dict([["next", null]]);
  return timed(() => setKey(target, a, b, turns));
};

const PLACES: [name: string, title: string, Store][] = [
  ["slot", "a slot", attributes(["next", "prev"])],
  ["attribute", "a free attribute", attributes()],
  ["key", "a dict's key", keys],
];

const STORED: [name: string, title: string, Values][] = [
  ["object", "an object", (a, b) => [a, b]],
  ["string", "a string", () => ["left", "right"]],
  ["float", "a float", () => [0.5, 1.5]],
  ["null", "null and an object in turn", (_, b) => [null, b]],
];

export const SETTING: Workloads = Object.fromEntries(
  PLACES.flatMap(([place, where, store]) =>
    STORED.map(([stored, what, values]) => [
      `${place}-${stored}`,
      storing(`Set ${where} to ${what}`, values, store),
    ])
  ),
);

export const APPENDING: Workloads = {
  "append": storing("Append to a list", (a, b) => [a, b], (heap, a, b, turns) => {
    using target = heap.list();
    return timed(() => {
      for (let i = 0; i < turns; i++) {
        target.append(a);
        target.append(b);
      }
    });
  }),
};
