import assert from "node:assert/strict";
import { GcObject, Heap, List, MemoryError } from "../mod.ts";

Deno.test("a freed object is refused, also after its address has been reused", () => {
  const heap = new Heap();
  const stale = heap.list();
  stale.decref();
  using fresh = heap.list([1]);
  assert.equal(`${fresh}`, `${stale}`);
  const uses = [
    () => stale.size,
    () => stale.append(1),
    () => stale.incref(),
    () => fresh.append(stale),
    () => heap.weakref(stale),
  ];
  for (const use of uses) {
    assert.throws(use, { name: "UseAfterFreeError", message: /^<list 0x\w+> .*incref\(\)/ });
  }
  assert.deepEqual([[...fresh], stale.refcount], [[1], 0]);
  heap.verify();
});

Deno.test("one release too many cannot take a container's reference", () => {
  const heap = new Heap();
  const item = heap.dict();
  const holder = heap.list([item]);
  item.decref();
  assert.throws(() => item.decref(), { name: "OverReleaseError", message: /^<dict 0x.*owns none/ });
  assert.equal(item.refcount, 1);
  holder.decref();
  assert.throws(() => item.decref(), { name: "OverReleaseError", message: /already freed/ });
  heap.verify();
});

Deno.test("a bad item is refused, and the good ones beside it do not leak", () => {
  const heap = new Heap();
  using good = heap.list();
  const cases = [[new Heap().list(), "ForeignObjectError"], [{}, "TypeError"], [
    () => 0,
    "TypeError",
  ]];
  for (const [bad, name] of cases as [never, string][]) {
    assert.throws(() => heap.list([good, bad]), { name });
    assert.throws(() => heap.tuple([good, bad]), { name });
    assert.throws(() => heap.set([good, bad]), { name });
    assert.throws(() => heap.dict([[good, bad]]), { name });
    assert.throws(() => good.append(bad), { name });
  }
  assert.deepEqual([good.refcount, good.size, heap.size], [1, 0, 1]);
  heap.verify();
});

Deno.test("a host type that passes no heap is told to", () => {
  class Forgetful extends GcObject {
    traverse() {}
    clear() {}
  }
  assert.throws(() => new Forgetful(undefined as never), /passes it to super\(\)/);
});

Deno.test("a full heap refuses the allocation and stays usable", () => {
  const heap = new Heap({ maxObjects: 2 });
  using first = heap.list();
  const second = heap.list();
  assert.throws(() => heap.list([first]), MemoryError);
  assert.equal(first.refcount, 1);
  second.decref();
  using _third = heap.tuple([first]);
  heap.verify();
});

Deno.test("a dict refuses what is not pairs, and a container refuses to be extended", () => {
  const heap = new Heap();
  for (const bad of [{ a: 1 }, 5, [[1, 2, 3]], ["ab"]]) {
    assert.throws(() => heap.dict(bad as never), TypeError);
  }
  assert.throws(() => new (class extends List {})(heap), /Extend GcObject/);
  assert.equal(heap.size, 0);
});
