// V8 specialises each property access to the few classes that it has met there. A real program
// shows the heap's code many classes, so a benchmark of whole programs has to do the same first.

import { decref, type Gc, GcObject, incref, owning, type Value } from "@pygc/gc-api";
import { HostNode } from "../../packages/gc-api/testing/shapes.ts";

const TURNS = 300;

const OWNERS = [
  class extends owning(GcObject, { item: null as Value }) {},
  class extends owning(GcObject, { key: null as Value, item: null as Value }) {},
  class extends owning(GcObject, { item: null as Value, rest: null as Value }) {},
  class
    extends owning(GcObject, { up: null as Value, down: null as Value, item: null as Value }) {},
];

/** Makes, stores, reads and frees every built-in type, five host classes and several atoms. */
export function useManyTypes(gc: Gc): void {
  const { heap } = gc;
  const classes = [heap.defineClass("Slotted", { slots: ["item"] }), heap.defineClass("Free")];
  for (let turn = 0; turn < TURNS; turn++) {
    const [list, dict, set] = [heap.list([null]), heap.dict(), heap.set()];
    const [weakValues, weakKeys] = [heap.weakValueDict(), heap.weakKeyDict()];
    const instances = classes.map((each) => each.create());
    const owners = OWNERS.map((Owner) => new Owner(heap));
    const host = new HostNode(heap);
    const objects = [
      ...[list, dict, set, weakValues, weakKeys, ...instances, ...owners, host],
      ...[heap.tuple([list, turn]), heap.box(turn).hold(list), heap.weakref(host)],
    ];
    for (const value of [...objects, turn, turn + 0.5, `text${turn}`, true, null]) {
      list.append(value);
      list.set(0, value);
      dict.set("item", value);
      dict.set(value, turn);
      set.add(value);
      for (const instance of instances) instance.set("item", value);
      for (const owner of owners) owner.item = value;
      const read = [list.get(0), dict.get("item"), ...instances.map((each) => each.get("item"))];
      for (const each of [...read, ...owners.map((owner) => owner.item)]) decref(incref(each));
      heap.tuple([value]).decref();
    }
    weakValues.set(turn, host);
    weakKeys.set(host, turn);
    host.set("next", list);
    // On even turns the objects die by their counts, and on odd ones they are left in cycles.
    if (turn % 2 === 0) { for (const container of [list, dict, set]) container.clear(); }
    for (const object of objects) object.decref();
    if (turn % 50 === 49) gc.collect();
  }
}
