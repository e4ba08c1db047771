import assert from "node:assert/strict";
import { inspect } from "node:util";
import { GcObject, Heap, owning, type Value } from "../../mod.ts";

Deno.test("printing a container shows none of the heap", () => {
  const list = new Heap().list([1]);
  assert.ok(list instanceof GcObject);
  assert.equal(JSON.stringify({ list }), '{"list":{}}');
  assert.equal(inspect([list]), `[ ${list} ]`);
});

Deno.test("a host has no property of ours, so its author can list and copy them all", () => {
  class Point extends owning(GcObject, { label: null as Value }) {
    x = 0;
  }
  const heap = new Heap();
  const [first, second] = [new Point(heap), new Point(heap)];
  first.x = 5;
  assert.deepEqual(Reflect.ownKeys(first), ["x"]);
  Object.assign(second, first).decref();
  assert.deepEqual([first.refcount, second.refcount], [1, 0]);
});

Deno.test("a copy of a container, or an object that claims an address, is not a value", () => {
  const heap = new Heap();
  const [list, dict] = [heap.list([0]), heap.dict()];
  for (const fake of [{ ...list }, { pygcRef: -5 }, { pygcRef: 2 ** 40 }, { pygcRef: 1n }]) {
    const value = fake as unknown as Value;
    for (const use of [() => list.set(0, value), () => dict.get(value), () => dict.set(1, value)]) {
      assert.throws(use, /is not a heap value/);
    }
  }
  heap.verify();
});
