import assert from "node:assert/strict";
import { createGc, type GcObject } from "./mod.ts";

Deno.test("an iteration outlives a dict that is collected", () => {
  const gc = createGc("3.12");
  const dict = gc.heap.dict(Array.from({ length: 40 }, (_, i) => [i, `value ${i}`]));
  dict.set("self", dict);
  const iterator = dict[Symbol.iterator]();
  dict.decref();
  assert.equal(gc.collect(), 1);
  assert.deepEqual([...iterator].slice(39), [[39, "value 39"], ["self", dict]]);
  gc.heap.verify();
});

for (const way of ["incref", "append", "set"] as const) {
  Deno.test(`garbage that a weakref's callback takes by ${way} is spared`, () => {
    const gc = createGc("3.12");
    using list = gc.heap.list([null, null, null]);
    using dict = gc.heap.dict([["kept", list]]);
    const ring = gc.heap.list<GcObject>();
    ring.append(ring);
    const takes = {
      incref: () => ring.incref(),
      append: () => list.append(ring),
      set: () => dict.set("kept", ring),
    };
    using _weakref = gc.heap.weakref(ring, takes[way]);
    ring.decref();
    assert.equal(gc.collect(), 0);
    assert.equal(ring.get(0), ring);
    gc.heap.verify();
  });
}

Deno.test("a callback's release may run a finalizer, which spares what its object holds", () => {
  const gc = createGc("3.12");
  const ring = gc.heap.list();
  const keeper = gc.heap.defineClass("Keeper", { finalize: (self) => self.incref() }).create();
  ring.append(ring);
  ring.append(keeper);
  keeper.set("ring", ring);
  using _weakref = gc.heap.weakref(ring, () => ring.delete(1));
  keeper.decref();
  ring.decref();
  assert.equal(gc.collect(), 0);
  assert.equal(ring.get(0), ring);
});

Deno.test({
  name: "a set and a dict hold more than a Map can",
  // It takes a minute and 3 GB.
  ignore: !Deno.env.get("SOAK"),
  fn() {
    const { heap } = createGc("3.12");
    const count = 2 ** 24 + 10;
    using set = heap.set();
    for (let i = 0; i < count; i++) set.add(i);
    assert.deepEqual([set.size, set.has(count - 1), set.has(count)], [count, true, false]);
    set.clear();
    using dict = heap.dict();
    for (let i = 0; i < count; i++) dict.set(i + 0.5, i);
    dict.delete(0.5);
    dict.set(0.5, "again");
    assert.deepEqual([dict.size, dict.get(0.5), dict.get(1.5)], [count, "again", 1]);
  },
});
