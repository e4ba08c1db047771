import assert from "node:assert/strict";
import { Box, ForeignObjectError, Heap, OverReleaseError, UseAfterFreeError } from "../mod.ts";

Deno.test("a box has its value until it is freed, and then gives it to dispose", () => {
  const value = {};
  const disposed: object[] = [];
  const box = new Heap().box(value, { dispose: (given) => disposed.push(given) });
  box.incref().decref();
  assert.equal(box.value, value);
  assert.equal(disposed.at(0), undefined);
  box.decref();
  assert.ok(disposed.length === 1 && disposed[0] === value);
  assert.throws(() => box.value, UseAfterFreeError);
});

Deno.test("each hold is one reference, which drop or the box's death releases", () => {
  const heap = new Heap();
  using item = heap.list();
  using other = heap.list();
  {
    using box = heap.box(null).hold(item).hold(other).hold(item);
    assert.equal(item.refcount, 3);
    box.drop(other);
    assert.throws(() => box.drop(other), OverReleaseError);
    box.drop(item);
    assert.deepEqual([item.refcount, other.refcount], [2, 1]);
    heap.verify();
  }
  assert.equal(item.refcount, 1);
});

Deno.test("a dispose can use what its box holds", () => {
  const heap = new Heap();
  const log: string[] = [];
  const context = heap.box("context", { dispose: (name) => log.push(name) });
  const handle = heap.box(0, { dispose: () => log.push(`in ${context.value}`) }).hold(context);
  context.decref();
  handle.decref();
  assert.deepEqual(log, ["in context", "context"]);
});

Deno.test("disposeBoxes takes the newest of a cycle first, and leaves the boxes to be released", () => {
  const heap = new Heap();
  const log: string[] = [];
  const dispose = (name: string) => log.push(name);
  using older = heap.box("older", { dispose });
  using newer = heap.box("newer", { dispose }).hold(older);
  older.hold(newer);
  heap.disposeBoxes();
  heap.disposeBoxes();
  assert.deepEqual(log, ["newer", "older"]);
  assert.throws(() => older.value, /after its dispose/);
});

Deno.test("bad arguments are refused, and leave nothing on the heap", () => {
  const heap = new Heap();
  assert.throws(() => heap.box(0, (() => {}) as never), /must be an object/);
  assert.throws(() => heap.box(0, { dispose: "close" as never }), /must be a function/);
  for (const weight of [-1, NaN, Infinity, "1", null]) {
    assert.throws(() => heap.box(0, { weight: weight as number }), RangeError);
  }
  assert.throws(() => new (class extends Box {})(heap, 0), /cannot be extended/);
  assert.equal(heap.size, 0);
  using box = heap.box(0);
  assert.throws(() => box.hold(1 as never), /is an atom/);
  assert.throws(() => box.hold({} as never), /not a heap value/);
  assert.throws(() => box.hold(new Heap().list()), ForeignObjectError);
  heap.verify();
});

Deno.test("a misspelt dispose is refused", () => {
  assert.throws(() => new Heap().box(1, { despose() {} } as never), /no option 'despose'/);
});

Deno.test("holds keeps a box's resources until it has been disposed of", () => {
  const heap = new Heap();
  const closed: string[] = [];
  const dispose = (name: string) => closed.push(name);
  const database = heap.box("database", { dispose });
  const statement = heap.box("statement", { dispose, holds: [database, "an atom"] });
  database.decref();
  statement.decref();
  assert.deepEqual(closed, ["statement", "database"]);
});

Deno.test("dispose: true calls the value's own method, the asynchronous one if it has both", async () => {
  const heap = new Heap();
  const calls: string[] = [];
  const sync = { [Symbol.dispose]: () => calls.push("sync") };
  const both = { ...sync, [Symbol.asyncDispose]: () => Promise.resolve(calls.push("async")) };
  for (const value of [sync, both]) heap.box(value, { dispose: true }).decref();
  await heap.settled();
  assert.throws(() => heap.box({}, { dispose: true }), /needs a value with a Symbol/);
  assert.deepEqual([calls, heap.size], [["sync", "async"], 0]);
});

Deno.test("close disposes of a box once, before its release, and waits for the result", async () => {
  const heap = new Heap();
  let calls = 0;
  const box = heap.box("file", {
    dispose: () => Promise.resolve().then(() => calls++),
    weight: 500,
  });
  const closing = box.close();
  assert.deepEqual([box.isClosed, box.weight, calls], [true, 0, 0]);
  assert.throws(() => box.value, /after its dispose/);
  await Promise.all([closing, box.close()]);
  assert.equal(calls, 1);
  box.decref();
  await heap.settled();
  assert.deepEqual([calls, heap.size], [1, 0]);
});
