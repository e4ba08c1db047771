// Expected values are from each version's page, or from its real interpreter.

import assert from "node:assert/strict";
import {
  createGc,
  type Gc,
  type GcObject,
  type Instance,
  type ProfileName,
  profiles,
  type Weakref,
} from "../mod.ts";
import { dropCycle, quietGc } from "../testing/fixtures.ts";

const since = (first: ProfileName) => profiles.slice(profiles.indexOf(first));
const between = (first: ProfileName, next: ProfileName) =>
  profiles.slice(profiles.indexOf(first), profiles.indexOf(next));

/** Runs the experiment on each profile of each row, and compares its result with the row's. */
function expectOf(
  title: string,
  rows: [readonly ProfileName[], unknown][],
  experiment: (gc: Gc<"3.12">) => unknown,
) {
  Deno.test(title, () => {
    for (const [names, expected] of rows) {
      for (const name of names) {
        assert.deepEqual(experiment(quietGc(name as "3.12").gc), expected, name);
      }
    }
  });
}

function selfCycle({ heap }: Gc, finalize?: (self: Instance) => void): Instance {
  const object = heap.defineClass("A", { slots: ["a"], finalize }).create();
  object.set("a", object);
  return object;
}

const NAMES_2_2 =
  "DEBUG_COLLECTABLE DEBUG_INSTANCES DEBUG_LEAK DEBUG_OBJECTS DEBUG_SAVEALL DEBUG_STATS " +
  "DEBUG_UNCOLLECTABLE collect disable enable garbage get_debug get_threshold isenabled set_debug set_threshold";
const NAMES_2_7 = `${NAMES_2_2} get_count get_objects get_referents get_referrers is_tracked`;
const NAMES_3_8 = NAMES_2_7.replace(/ DEBUG_(INSTANCES|OBJECTS)/g, "") +
  " callbacks freeze get_freeze_count get_stats unfreeze";
const sorted = (names: string) => `${names} heap`.split(" ").sort();

expectOf("the module has its version's names, and heap", [
  [["2.2"], sorted(NAMES_2_2)],
  [["2.7"], sorted(NAMES_2_7)],
  [["3.8"], sorted(NAMES_3_8)],
  [since("3.9"), sorted(`${NAMES_3_8} is_finalized`)],
], (gc) => Object.keys(gc).sort());

Deno.test("what a version lacks neither compiles nor runs", () => {
  // @ts-expect-error: added in 3.7
  assert.equal(createGc("2.2").freeze, undefined);
  // @ts-expect-error: not on the 2.2 page
  assert.equal(createGc("2.2").get_objects, undefined);
  // @ts-expect-error: takes no argument
  assert.throws(() => createGc("2.2").collect(2), TypeError);
  // @ts-expect-error: takes no argument
  assert.throws(() => createGc("2.7").get_objects(0), TypeError);
  // @ts-expect-error: added in 3.3
  assert.equal(createGc("2.7").callbacks, undefined);
  // @ts-expect-error: added in 3.9
  assert.equal(createGc("3.8").is_finalized, undefined);
  // @ts-expect-error: Python 2 only
  assert.equal(createGc("3.12").DEBUG_OBJECTS, undefined);
  // @ts-expect-error: added in 3.15
  assert.equal(createGc("3.14").get_stats()[0].candidates, undefined);
  assert.equal(createGc("3.15").get_stats()[0].candidates, 0);
});

Deno.test("2.2 built without the cycle detector has no module", () => {
  assert.throws(() => createGc("2.2", { cycleDetector: false }), { name: "ImportError" });
  assert.throws(() => createGc("3.12", { cycleDetector: false }), { name: "ValueError" });
});

expectOf("with __del__ a cycle is uncollectable in Python 2, and only that object is listed", [
  [["2.2", "2.7"], [2, ["A"]]],
  [since("3.8"), [2, []]],
], (gc) => {
  {
    using object = selfCycle(gc, () => {});
    using list = gc.heap.list([object]);
    object.set("a", list);
  }
  return [gc.collect(), [...gc.garbage].map((object) => object.typeName)];
});

Deno.test("DEBUG_INSTANCES and DEBUG_OBJECTS filter Python 2's output", () => {
  const { gc, lines } = quietGc("2.2");
  for (const filter of [0, gc.DEBUG_INSTANCES, gc.DEBUG_OBJECTS]) {
    gc.set_debug(gc.DEBUG_COLLECTABLE | filter);
    selfCycle(gc).decref();
    dropCycle(gc.heap);
    gc.collect();
  }
  assert.deepEqual(lines, [
    "gc: collectable <A instance at ADDRESS>",
    "gc: collectable <list ADDRESS>",
  ]);
  assert.equal(gc.DEBUG_LEAK, 62);
});

expectOf("threshold 2 is a plain count in 2.2", [[["2.2"], 0], [["2.7"], 1]], (gc) => {
  const old = selfCycle(gc);
  for (let i = 0; i < 400; i++) gc.heap.list();
  gc.collect();
  old.decref();
  gc.set_threshold(1, 0, 0);
  gc.enable();
  for (let i = 0; i < 10; i++) gc.heap.list();
  return old.refcount;
});

expectOf("free attributes are a dict of their own up to 3.10", [[between("2.2", "3.11"), 2], [
  since("3.11"),
  1,
]], (gc) => {
  const a = gc.heap.defineClass("A").create();
  a.set("a", a);
  a.decref();
  return gc.collect();
});

expectOf("a self-resurrecting cycle beside a cycle of two lists", [
  [["2.7"], [3, 0, 0]],
  [["3.8"], [0, 2, 1]],
  [since("3.12"), [2, 0, 1]],
], (gc) => {
  let survivor: GcObject | undefined;
  selfCycle(gc, (self) => survivor = self.incref()).decref();
  {
    using a = gc.heap.list();
    using b = gc.heap.list([a]);
    a.append(b);
  }
  const counts = [gc.collect(), gc.collect()];
  survivor?.decref();
  return [...counts, gc.collect()];
});

expectOf("a finalizer and a weakref callback, by count and then in a cycle", [
  [["2.7"], ["callback", "finalizer"]],
  [since("3.8"), ["finalizer", "callback", "callback", "finalizer"]],
], (gc) => {
  const log: string[] = [];
  for (const inCycle of [false, true]) {
    using object = selfCycle(gc, () => log.push("finalizer"));
    gc.heap.weakref(object, () => log.push("callback"));
    if (!inCycle) object.delete("a");
  }
  gc.collect();
  return log;
});

expectOf("a cycle's finalizer reads a plain weakref, and one with a callback", [
  [between("3.8", "3.15"), [false, false]],
  [["3.15"], [true, false]],
], (gc) => {
  let alive: boolean[] = [];
  const object = selfCycle(
    gc,
    () => alive = weakrefs.map((weakref) => weakref.deref() !== undefined),
  );
  const weakrefs = [gc.heap.weakref(object), gc.heap.weakref(object, () => {})];
  object.decref();
  gc.collect();
  return alive;
});

expectOf("a cycle's finalizer makes a new weakref to itself", [
  [between("3.8", "3.15"), [undefined, 1]],
  [["3.15"], [undefined, 0]],
], (gc) => {
  let calls = 0;
  let weakref: Weakref | undefined;
  selfCycle(gc, (self) => weakref = gc.heap.weakref(self, () => calls++)).decref();
  gc.collect();
  return [weakref!.deref(), calls];
});

expectOf("a young dead cycle points at a frozen dead cycle", [[since("3.8"), [1, 1]]], (gc) => {
  const frozen = selfCycle(gc);
  gc.freeze();
  dropCycle(gc.heap, frozen);
  frozen.decref();
  const first = gc.collect();
  gc.unfreeze();
  return [first, gc.collect()];
});

expectOf("5,000 self-cycles survive a collect(0) and are dropped", [
  [[...between("2.7", "3.13"), "3.13-generational", "3.14-generational", "3.15"], [5000, 0]],
], (gc) => {
  const cycles = Array.from({ length: 5000 }, () => selfCycle(gc));
  gc.collect(0);
  for (const cycle of cycles) cycle.decref();
  return [gc.collect(1), gc.collect()];
});

expectOf("dicts are always tracked, and tuples of atoms never, from 3.14", [
  [between("2.7", "3.14"), [false, true]],
  [since("3.14"), [true, false]],
], (gc) => [gc.is_tracked(gc.heap.dict()), gc.is_tracked(gc.heap.tuple([1]))]);
