// What programs do between collections. The twins are in workloads.py.

import type { GcObject, Heap, Instance } from "@pygc/gc-api";
import { timed, type Workload } from "./workload.ts";

/** Stores one of two objects in turn, so that each store takes a reference and releases one. */
function storing(
  title: string,
  store: (heap: Heap, a: GcObject, b: GcObject, turns: number) => number,
): Workload {
  return {
    title,
    run({ heap }, size) {
      using a = heap.list();
      using b = heap.list();
      return store(heap, a, b, size >> 1);
    },
  };
}

function setAttribute(target: Instance, a: GcObject, b: GcObject, turns: number): void {
  for (let i = 0; i < turns; i++) {
    target.set("prev", a);
    target.set("prev", b);
  }
}

function attributes(title: string, slots?: string[]): Workload {
  return storing(title, (heap, a, b, turns) => {
    using target = heap.defineClass("Node", { slots }).create();
    target.set("next", null);
    return timed(() => setAttribute(target, a, b, turns));
  });
}

export const MUTATIONS: Readonly<Record<string, Workload>> = {
  "set-slot": attributes("Set an attribute that is a slot", ["next", "prev"]),
  "set-attribute": attributes("Set a free attribute"),
  "set-key": storing("Set a dict's key", (heap, a, b, turns) => {
    using target = heap.dict([["next", null]]);
    return timed(() => {
      for (let i = 0; i < turns; i++) {
        target.set("prev", a);
        target.set("prev", b);
      }
    });
  }),
  "append": storing("Append to a list", (heap, a, b, turns) => {
    using target = heap.list();
    return timed(() => {
      for (let i = 0; i < turns; i++) {
        target.append(a);
        target.append(b);
      }
    });
  }),
};
