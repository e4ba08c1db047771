import assert from "node:assert/strict";
import { type GcObject, Heap, type Instance, type Unraisable } from "../mod.ts";

function logged(heap: Heap, log: unknown[], label: unknown): Instance {
  return heap.defineClass("Node", { slots: ["a", "b"], finalize: () => log.push(label) }).create();
}

/** Makes a holder of the objects, which takes over the caller's references. */
function owning<T>(objects: GcObject[], make: (objects: GcObject[]) => T): T {
  const holder = make(objects);
  for (const object of objects) object.decref();
  return holder;
}

Deno.test("lists release last item first, and dicts first to last", () => {
  const heap = new Heap();
  const log: number[] = [];
  const three = () => [1, 2, 3].map((n) => logged(heap, log, n));
  owning(three(), (items) => heap.list(items)).decref();
  owning(three(), (items) => heap.dict(items.entries())).decref();
  assert.deepEqual(log, [3, 2, 1, 1, 2, 3]);
});

Deno.test("a list is empty before its items are released", () => {
  const heap = new Heap();
  const sizes: number[] = [];
  const Item = heap.defineClass("Item", { finalize: () => sizes.push(list.size) });
  const list = owning([Item.create(), Item.create()], (items) => heap.list(items));
  list.clear();
  assert.deepEqual(sizes, [0, 0]);
});

Deno.test("a death runs the finalizer, the weakref callbacks newest first, the legacy finalizer", () => {
  const heap = new Heap();
  const log: string[] = [];
  const object = heap.defineClass("A", {
    finalize: () => log.push(`finalize ${older.deref() !== undefined}`),
    legacyFinalize: () => log.push("legacy"),
  }).create();
  const older = heap.weakref(object, () => log.push("older"));
  heap.weakref(object, () => log.push(`newer ${older.deref() !== undefined}`));
  heap.weakref(object, () => log.push("freed")).decref();
  object.decref();
  assert.deepEqual(log, ["finalize true", "newer false", "older", "legacy"]);
});

Deno.test("a finalizer runs once, although it resurrects", () => {
  const heap = new Heap();
  let calls = 0;
  const object = heap.defineClass("Lazarus", { finalize: (self) => (calls++, self.incref()) })
    .create();
  using weakref = heap.weakref(object);
  object.decref();
  assert.equal(weakref.deref(), object);
  object.decref();
  assert.deepEqual([calls, object.refcount, weakref.deref()], [1, 0, undefined]);
});

Deno.test("deaths deeper than 50 wait for the outermost", () => {
  // The order is CPython 3.12.1's for the same chain: each link holds the next, then a leaf.
  const heap = new Heap();
  const log: number[] = [];
  const Link = heap.defineClass("Link", { slots: ["next", "leaf"] });
  let head = Link.create();
  for (let depth = 60; depth >= 1; depth--) {
    using next = head;
    using leaf = logged(heap, log, depth);
    head = Link.create();
    head.set("next", next);
    head.set("leaf", leaf);
  }
  head.decref();
  const downFrom = (from: number, to: number) =>
    Array.from({ length: from - to + 1 }, (_, i) => from - i);
  assert.deepEqual(log, [...downFrom(49, 1), 50, ...downFrom(60, 51)]);
});

Deno.test("a finalizer's error goes to the unraisable hook, and the death goes on", () => {
  const seen: Unraisable[] = [];
  const heap = new Heap({ unraisableHook: (unraisable) => seen.push(unraisable) });
  const error = new Error("no");
  const object = heap.defineClass("Bad", {
    finalize() {
      throw error;
    },
  }).create();
  object.decref();
  assert.deepEqual(seen.map((each) => [each.error, each.object === object]), [[error, true]]);
  assert.match(seen[0]!.source, /^the finalizer of <Bad 0x[0-9a-f]+>$/);
  assert.equal(heap.size, 0);
});

Deno.test("when the unraisable hook throws too, both errors reach stderr", () => {
  let text = "";
  const heap = new Heap({
    stderr: (more) => text += more,
    unraisableHook() {
      throw new Error("second");
    },
  });
  heap.defineClass("Bad", {
    finalize() {
      throw Object.create(null);
    },
  }).create().decref();
  assert.match(text, /finalizer of <Bad .*cannot be printed.*unraisable hook:\nError: second/s);
});

Deno.test("a dying weakref gets no callback, even if its own death frees its target", () => {
  const heap = new Heap();
  const log: string[] = [];
  const target = heap.list();
  const weakref = heap.weakref(target, () => log.push("called"));
  using _watcher = heap.weakref(weakref, () => target.decref());
  weakref.decref();
  assert.deepEqual([log, heap.size], [[], 1]);
  heap.verify();
});

Deno.test("a finalizer beneath plain containers sees just the earlier items released", () => {
  for (const depth of [0, 1, 23, 24, 25, 40]) {
    const heap = new Heap();
    const [earlier, later] = [heap.list(), heap.list()];
    const counts: number[] = [];
    const finalize = () => counts.push(earlier.refcount, later.refcount);
    let chain: GcObject = heap.defineClass("Last", { finalize }).create();
    for (let i = 0; i < depth; i++) chain = owning([chain], (items) => heap.list(items));
    owning([chain], (items) => heap.list([later, ...items, earlier])).decref();
    assert.deepEqual([counts, later.refcount, heap.size], [[1, 2], 1, 2]);
    heap.verify();
  }
});
