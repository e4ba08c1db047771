// The expected values are those of the same programs in CPython 3.8, 3.12 and 3.13.

import assert from "node:assert/strict";
import { type GcObject, type Instance, UseAfterFreeError } from "./mod.ts";
import { quietGc } from "./testing/fixtures.ts";

for (const profile of ["3.8", "3.12", "3.13"] as const) {
  const setUp = () => {
    const { gc, errors } = quietGc(profile);
    const { heap } = gc;
    return { gc, heap, errors, byValue: heap.weakValueDict(), byKey: heap.weakKeyDict() };
  };

  Deno.test(`${profile}: an entry that dies during an iteration is left out of it`, () => {
    const { heap, byValue, byKey } = setUp();
    const items = [0, 1, 2].map(() => heap.list());
    items.forEach((item, i) => (byValue.set(i, item), byKey.set(item, i)));
    const iterations = [byValue.keys(), byKey.values()];
    assert.deepEqual(iterations.map((each) => each.next().value), [0, 0]);
    items[1]!.decref();
    assert.deepEqual(iterations.map((each) => [...each]), [[2], [2]]);
    assert.deepEqual([byValue.size, byKey.size], [2, 2]);
  });

  for (const inCycle of [false, true]) {
    const how = inCycle ? "in a collection" : "by count";

    Deno.test(`${profile}: what a finalizer sees of its object's entries, ${how}`, () => {
      const { gc, heap, byValue, byKey } = setUp();
      let seen;
      const finalize = (self: Instance) =>
        seen = [byValue.size, byKey.size, byValue.has("a"), byKey.has(self)];
      {
        using item = heap.defineClass("Item", { finalize }).create();
        byValue.set("a", item);
        byKey.set(item, 1);
        if (inCycle) item.set("self", item);
      }
      gc.collect();
      assert.deepEqual(seen, inCycle ? [0, 0, false, false] : [1, 1, true, true]);
      assert.deepEqual([byValue.size, byKey.size], [0, 0]);
    });

    Deno.test(`${profile}: an earlier callback finds dead entries counted but not listed, ${how}`, () => {
      const { gc, heap, byValue, byKey } = setUp();
      let seen;
      const item = heap.list();
      byValue.set("a", item);
      byKey.set(item, 1);
      if (inCycle) item.append(item);
      using _weakref = heap.weakref(item, () => {
        seen = [byValue.size, byKey.size, byValue.has("a"), [...byValue], [...byKey]];
      });
      item.decref();
      gc.collect();
      assert.deepEqual(seen, [1, 1, false, [], []]);
    });

    Deno.test(`${profile}: a weakref lets go of what its callback held only after a death by count, ${how}`, () => {
      const { gc, heap } = setUp();
      const log: string[] = [];
      const target = heap.list();
      if (inCycle) target.append(target);
      const held = heap.box("freed", { dispose: (text) => log.push(text) });
      using _weakref = heap.weakref(target, () => log.push("called"), { holds: [held] });
      held.decref();
      target.decref();
      gc.collect();
      assert.deepEqual(log, inCycle ? ["called"] : ["called", "freed"]);
    });
  }

  Deno.test(`${profile}: a value that holds its own key keeps the entry while the dict lives`, () => {
    const { gc, heap, byKey, byValue } = setUp();
    {
      using key = heap.list();
      using value = heap.list([key]);
      byKey.set(key, value);
    }
    gc.collect();
    assert.equal(byKey.size, 1);
    byKey.decref();
    byValue.decref();
    assert.equal(heap.size, 0);
  });

  Deno.test(`${profile}: a target that only its own weakref's callback holds goes without a call`, () => {
    const { gc, heap, errors } = setUp();
    const watch = (target: GcObject) =>
      heap.weakref(target, () => assert.fail("called"), { holds: [target] });
    const inCycle = heap.list();
    {
      using weakref = watch(inCycle);
      inCycle.append(weakref);
    }
    inCycle.decref();
    const outside = heap.list();
    const weakref = watch(outside);
    outside.decref();
    assert.deepEqual([inCycle.refcount, outside.refcount], [1, 1]);
    gc.collect();
    assert.deepEqual([inCycle.refcount, outside.refcount], [0, 1]);
    weakref.decref();
    assert.deepEqual([outside.refcount, errors], [0, []]);
  });
}

Deno.test("a replaced or deleted entry is released, and its old target's death removes nothing", () => {
  const { heap } = quietGc("3.12").gc;
  using byValue = heap.weakValueDict();
  using byKey = heap.weakKeyDict();
  using key = heap.list();
  using value = heap.list();
  const old = heap.list();
  for (const each of [old, value]) byValue.set(key, each), byKey.set(key, each);
  old.decref();
  assert.ok(byValue.get(key) === value && byKey.get(key) === value);
  assert.deepEqual([old.refcount, key.refcount, value.refcount], [0, 2, 2]);
  for (const had of [true, false]) {
    assert.deepEqual([byValue.delete(key), byKey.delete(key)], [had, had]);
  }
  assert.deepEqual([key.refcount, value.refcount], [1, 1]);
});

Deno.test("bad arguments are refused, and leave nothing on the heap", () => {
  const { heap } = quietGc("3.12").gc;
  using byValue = heap.weakValueDict();
  using byKey = heap.weakKeyDict();
  const freed = heap.list();
  freed.decref();
  assert.throws(() => byValue.set("a", 1 as never), TypeError);
  assert.throws(() => byKey.set(1 as never, 1), TypeError);
  assert.throws(() => byKey.set(byValue, freed), UseAfterFreeError);
  assert.throws(() => heap.weakref(byKey, undefined, { holds: [byKey] }), /no callback/);
  assert.throws(() => heap.weakref(byKey, () => {}, { holds: [byKey, freed] }), UseAfterFreeError);
  assert.deepEqual([heap.size, byKey.refcount, byValue.refcount], [2, 1, 1]);
});

Deno.test("after the callbacks, weakrefs let go of what they hold oldest first, as in CPython", () => {
  const { heap } = quietGc("3.12").gc;
  const events: string[] = [];
  const target = heap.list();
  for (const [name, ...more] of ["a", "bc"]) {
    const holds = [name, ...more].map((it) =>
      heap.box(it, { dispose: () => events.push(`-${it}`) })
    );
    heap.weakref(target, () => events.push(name!), { holds });
    for (const box of holds) box.decref();
  }
  target.decref();
  assert.deepEqual(events, ["b", "a", "-a", "-c", "-b"]);
});

Deno.test("a weak dict starts with its entries, and clear() releases the newest first", () => {
  const { heap } = quietGc("3.12").gc;
  const freed: unknown[] = [];
  const Named = heap.defineClass("Named", { finalize: (self) => freed.push(self.get("name")) });
  const named = (name: string) => {
    const object = Named.create();
    object.set("name", name);
    return object;
  };
  const weak = [heap.list(), heap.list(), heap.list()];
  const [byKey, byValue] = heap.scope((own) => [
    heap.weakKeyDict(["a", "b", "c"].map((name, i) => [weak[i]!, own(named(name))] as const)),
    heap.weakValueDict(["x", "y", "z"].map((name, i) => [own(named(name)), weak[i]!] as const)),
  ]);
  assert.deepEqual([byKey!.size, byValue!.size, freed], [3, 3, []]);
  byKey!.clear();
  byValue!.clear();
  assert.deepEqual(freed, ["c", "b", "a", "z", "y", "x"]);
});
