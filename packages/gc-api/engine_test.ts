import assert from "node:assert/strict";
import { createGc, type Gc } from "./mod.ts";
import { dropCycle, quietGc } from "./testing/fixtures.ts";

function dropUncollectable({ heap }: Gc): void {
  using object = heap.defineClass("Old", { slots: ["a"], legacyFinalize() {} }).create();
  using list = heap.list([object]);
  object.set("a", list);
}

function generationsCollected(gc: Gc<"3.12">): number[] {
  const generations: number[] = [];
  gc.callbacks.push((phase, info) => phase === "start" && generations.push(info.generation));
  return generations;
}

Deno.test("a collection starts when count 0 exceeds threshold 0, unless that is 0", () => {
  const gc = createGc("3.12");
  const generations = generationsCollected(gc);
  for (let i = 0; i < 700; i++) gc.heap.list();
  assert.deepEqual([generations, gc.get_count()], [[], [700, 0, 0]]);
  gc.heap.list();
  assert.deepEqual([generations, gc.get_count()], [[0], [0, 1, 0]]);
  gc.set_threshold(0);
  for (let i = 0; i < 2000; i++) gc.heap.list();
  assert.deepEqual(generations, [0]);
});

Deno.test("a full collection waits until the old have grown by a quarter", () => {
  const { gc } = quietGc("3.12");
  for (let i = 0; i < 400; i++) gc.heap.list();
  gc.collect();
  const generations = generationsCollected(gc);
  gc.set_threshold(1, 0, 0);
  gc.enable();
  for (let i = 0; i < 100; i++) gc.heap.list();
  assert.ok(!generations.includes(2));
  for (let i = 0; i < 2; i++) gc.heap.list();
  assert.equal(generations.at(-1), 2);
});

Deno.test("callbacks and statistics give each collection's figures", () => {
  const { gc } = quietGc("3.12");
  const calls: unknown[] = [];
  gc.callbacks.push((phase, info) => calls.push([phase, info, gc.collect()]));
  dropCycle(gc.heap);
  dropUncollectable(gc);
  assert.equal(gc.collect(1), 3);
  assert.deepEqual(calls, [
    ["start", { generation: 1, collected: 0, uncollectable: 0 }, 0],
    ["stop", { generation: 1, collected: 1, uncollectable: 2 }, 0],
  ]);
  assert.deepEqual(gc.get_stats()[1], { collections: 1, collected: 1, uncollectable: 2 });
  assert.deepEqual([...gc.garbage].map((object) => object.typeName), ["Old"]);
});

Deno.test("an error in any hook is reported, and the collection carries on", () => {
  const { gc, errors } = quietGc("3.12");
  const thrower = (what: string) => () => {
    throw what;
  };
  gc.callbacks.push(thrower("callback"));
  gc.heap.addFreeList(thrower("free list"));
  gc.heap.stderr = thrower("stderr");
  gc.set_debug(gc.DEBUG_COLLECTABLE);
  const object = gc.heap.defineClass("A", { finalize: thrower("finalizer") }).create();
  object.set("self", object);
  gc.heap.weakref(object, thrower("weakref"));
  object.decref();
  assert.equal(gc.collect(), 1);
  assert.deepEqual(errors, ["callback", "stderr", "weakref", "finalizer", "free list", "callback"]);
});

Deno.test("debug output is CPython's", () => {
  const { gc, lines } = quietGc("3.12");
  gc.heap.list();
  gc.freeze();
  dropCycle(gc.heap);
  dropUncollectable(gc);
  gc.set_debug(gc.DEBUG_STATS | gc.DEBUG_LEAK);
  gc.collect();
  assert.deepEqual(lines, [
    "gc: collecting generation 2...",
    "gc: objects in each generation: 3 0 0",
    "gc: objects in permanent generation: 1",
    "gc: collectable <list ADDRESS>",
    "gc: uncollectable <Old ADDRESS>",
    "gc: uncollectable <list ADDRESS>",
    "gc: done, 3 unreachable, 2 uncollectable, TIME elapsed",
  ]);
  assert.equal(gc.garbage.size, 3);
});

Deno.test("only a full collection empties the free lists", () => {
  const gc = createGc("3.12");
  let emptied = 0;
  const remove = gc.heap.addFreeList(() => emptied++);
  for (const generation of [0, 1, 2]) gc.collect(generation);
  remove();
  gc.collect();
  assert.equal(emptied, 1);
});

Deno.test("objects keep their contents when a full collection gives storage back", () => {
  const { gc } = quietGc("3.12");
  const kept = [];
  for (let i = 0; i < 20_000; i++) {
    if (i % 1000 === 0 && i < 5000) kept.push(gc.heap.list([i, `item ${i}`]));
    dropCycle(gc.heap, i);
  }
  assert.equal(gc.collect(), 20_000);
  for (let i = 0; i < 20_000; i++) dropCycle(gc.heap, -i);
  assert.deepEqual(
    kept.map((list) => [...list]),
    [0, 1000, 2000, 3000, 4000].map((i) => [i, `item ${i}`]),
  );
  gc.heap.verify();
});

Deno.test("shutdown warns of garbage, and lists it with DEBUG_UNCOLLECTABLE", () => {
  const { gc, lines } = quietGc("3.12");
  assert.equal(gc.heap.shutdown(), undefined);
  dropUncollectable(gc);
  assert.equal(
    `${gc.heap.shutdown()}`,
    "ResourceWarning: gc: 1 uncollectable objects at shutdown; use gc.set_debug(gc.DEBUG_UNCOLLECTABLE) to list them",
  );
  assert.deepEqual(lines, []);
  gc.set_debug(gc.DEBUG_UNCOLLECTABLE);
  assert.equal(gc.heap.shutdown()?.message, "gc: 1 uncollectable objects at shutdown");
  assert.deepEqual(lines, ["      [<Old object at ADDRESS>]"]);
});
