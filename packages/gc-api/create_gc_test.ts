import assert from "node:assert/strict";
import { createGc, type GcObject, type Instance } from "./mod.ts";
import { dropCycle, quietGc } from "./testing/fixtures.ts";

Deno.test("the page's is_tracked example", () => {
  const gc = createGc("3.12");
  const { heap } = gc;
  const values = [
    0,
    "a",
    heap.list(),
    heap.dict(),
    heap.dict([["a", 1]]),
    heap.dict([["a", heap.list()]]),
  ];
  assert.deepEqual(values.map((value) => gc.is_tracked(value)), [
    false,
    false,
    true,
    false,
    false,
    true,
  ]);
});

Deno.test("the page's is_finalized example", () => {
  const gc = createGc("3.12");
  let x: Instance | null = null;
  const lazarus = gc.heap.defineClass("Lazarus", { finalize: (self) => x = self.incref() })
    .create();
  assert.equal(gc.is_finalized(lazarus), false);
  lazarus.decref();
  assert.equal(gc.is_finalized(x), true);
});

Deno.test("a new module is empty and enabled", () => {
  const gc = createGc("3.12");
  assert.deepEqual(
    [
      gc.isenabled(),
      gc.get_objects(),
      gc.get_count(),
      gc.get_threshold(),
      gc.get_debug(),
      gc.heap.size,
    ],
    [true, [], [0, 0, 0], [700, 10, 10], 0, 0],
  );
});

Deno.test("arguments are refused with CPython's errors", () => {
  const gc = createGc("3.12") as unknown as Record<string, (...args: unknown[]) => unknown>;
  const calls: Record<string, [string, ...unknown[]][]> = {
    ValueError: [["collect", 3], ["collect", -1], ["get_objects", 3], ["get_objects", -2], [
      "get_objects",
      2 ** 40,
    ]],
    TypeError: [
      ["collect", 1.5],
      ["collect", "1"],
      ["collect", null],
      ["collect", 1, 2],
      ["enable", 1],
      ["set_threshold"],
      ["set_threshold", 1, 2, 3, 4],
      ["set_debug"],
      ["is_tracked"],
      ["get_objects", "a"],
    ],
    OverflowError: [["collect", 2 ** 40], ["set_debug", 2 ** 31], ["set_threshold", 2 ** 40], [
      "get_objects",
      2n ** 70n,
    ]],
  };
  for (const [name, list] of Object.entries(calls)) {
    for (const [fn, ...args] of list) {
      assert.throws(() => gc[fn]!(...args), { name }, `${fn}(${args})`);
    }
  }
});

Deno.test("set_threshold keeps what is left out, and set_debug keeps unknown bits", () => {
  const gc = createGc("3.12");
  gc.set_threshold(1, 2, 3);
  gc.set_threshold(-4);
  gc.set_debug(1024);
  assert.deepEqual([gc.get_threshold(), gc.get_debug()], [[-4, 2, 3], 1024]);
});

Deno.test("garbage and callbacks can be changed but not rebound, and garbage cannot be released", () => {
  const gc = createGc("3.12");
  assert.throws(() => Object.assign(gc, { callbacks: [] }), TypeError);
  assert.throws(() => Object.assign(gc, { garbage: null }), TypeError);
  assert.throws(() => gc.garbage.decref(), { name: "OverReleaseError" });
});

Deno.test("audit hooks see three events, and can veto", () => {
  const gc = createGc("3.12");
  const events: unknown[] = [];
  gc.heap.addAuditHook((event, args) => events.push([event, ...args]));
  gc.get_objects();
  gc.get_objects(1);
  gc.get_referrers(1, 2);
  gc.get_referents("a");
  assert.deepEqual(events, [
    ["gc.get_objects", -1],
    ["gc.get_objects", 1],
    ["gc.get_referrers", [1, 2]],
    ["gc.get_referents", ["a"]],
  ]);
  const remove = gc.heap.addAuditHook(() => {
    throw new Error("veto");
  });
  assert.throws(() => gc.get_objects(), /veto/);
  remove();
  assert.deepEqual(gc.get_objects(), []);
});

Deno.test("inspection refuses another heap's object", () => {
  const gc = createGc("3.12");
  const foreign = createGc("3.12").heap.list();
  for (const inspect of [gc.is_tracked, gc.is_finalized, gc.get_referents, gc.get_referrers]) {
    assert.throws(() => inspect(foreign), { name: "ForeignObjectError" });
  }
});

Deno.test("get_referrers lists garbage that has not been collected yet", () => {
  const { gc } = quietGc("3.12");
  using target: GcObject = gc.heap.list();
  dropCycle(gc.heap, target);
  assert.equal(gc.get_referrers(target).length, 1);
  gc.collect();
  assert.deepEqual(gc.get_referrers(target), []);
});
