import assert from "node:assert/strict";
import { GcObject, Heap, OverReleaseError, owning, UseAfterFreeError, type Value } from "./mod.ts";
import { Host, Mixed, Pair, quietGc } from "./testing/fixtures.ts";

/** Several of each, since a class's first instance is looked at more closely than the rest. */
function dropLoops(make: () => GcObject & { next: Value }): void {
  for (let i = 0; i < 3; i++) {
    using object = make();
    object.next = object;
  }
}

Deno.test("a field counts what is assigned to it, and reads as its atom when it is empty", () => {
  class Cell extends owning(GcObject, { content: "empty" as Value }) {}
  const heap = new Heap();
  using item = heap.list();
  const cell = new Cell(heap);
  cell.content = item;
  cell.content = item;
  assert.equal(item.refcount, 2);
  assert.throws(() => cell.content = {} as never, /not a heap value/);
  assert.equal(cell.content, item);
  cell.clear();
  assert.deepEqual([cell.content, item.refcount], ["empty", 1]);
  cell.decref();
  assert.throws(() => cell.content, UseAfterFreeError);
  assert.throws(() => cell.content = item, UseAfterFreeError);
  assert.equal(item.refcount, 1);
});

Deno.test("a subclass adds fields and a finalizer, and its base gets neither", () => {
  const { gc, errors } = quietGc("3.12");
  const log: string[] = [];
  class Triple extends owning(Pair, { third: null as Value }) {
    plain = "plain";
    override finalize() {
      log.push([this.typeName, this.label, this.third, this.plain].join(" "));
    }
  }
  dropLoops(() => Object.assign(new Triple(gc.heap), { label: 2, third: 3 }));
  dropLoops(() => new Pair(gc.heap));
  assert.deepEqual([gc.collect(), log, errors], [6, Array(3).fill("Triple 2 3 plain"), []]);
  assert.ok(!("third" in Pair.prototype));
});

Deno.test("fields work in plain JavaScript", () => {
  const { gc } = quietGc("3.12");
  const source = `return class Link extends owning(GcObject, { next: null }) {
    constructor(heap) { super(heap); this.next = this; }
  }`;
  const Link = new Function("owning", "GcObject", source)(owning, GcObject);
  new Link(gc.heap).decref();
  assert.deepEqual([gc.collect(), gc.heap.size], [1, 0]);
});

Deno.test("a finalizer counts however it is given", () => {
  const { gc } = quietGc("3.12");
  let calls = 0;
  const finalize = () => void calls++;
  class AsField extends Pair {
    override finalize = finalize;
  }
  const OnPrototype = owning(GcObject, { next: null as Value });
  Object.assign(OnPrototype.prototype, { finalize });
  dropLoops(() => new Pair(gc.heap));
  for (
    const make of [
      () => new AsField(gc.heap),
      () => new OnPrototype(gc.heap),
      () => Object.assign(new Pair(gc.heap), { finalize }),
    ]
  ) {
    calls = 0;
    dropLoops(make);
    gc.collect();
    make().decref();
    assert.equal(calls, 4, `${make}`);
  }
});

Deno.test("a hand-written traverse and clear count however they are given", () => {
  const { gc, errors } = quietGc("3.12");
  const { traverse, clear } = Host.prototype;
  class AsFields extends Pair {
    held: GcObject[] = [];
    override traverse = traverse;
    override clear = clear;
  }
  class WithSuper extends Pair {
    held: GcObject[] = [];
    override traverse(visit: (value: Value) => void) {
      super.traverse(visit);
      traverse.call(this, visit);
    }
    override clear() {
      super.clear();
      clear.call(this);
    }
  }
  new Pair(gc.heap).decref();
  for (
    const make of [
      () => new Mixed(gc.heap),
      () => new AsFields(gc.heap),
      () => new WithSuper(gc.heap),
      () => Object.assign(new Pair(gc.heap), { held: [] as GcObject[], traverse, clear }),
    ]
  ) {
    dropLoops(() => {
      const object = make();
      object.held.push(object.incref());
      return object;
    });
    assert.deepEqual([gc.collect(), gc.heap.size, errors], [3, 0, []], `${make}`);
  }
});

Deno.test("a class field that hides an owned one is named at the first release", () => {
  class Mistaken extends Pair {
    // @ts-ignore: plain JavaScript allows it
    next = null;
  }
  const heap = new Heap();
  for (let i = 0; i < 2; i++) {
    assert.throws(() => new Mistaken(heap).decref(), /Mistaken.*class field 'next'/);
  }
  assert.equal(heap.size, 0);
});

Deno.test("releasing what a field owns throws there and then, and harms nothing", () => {
  const heap = new Heap();
  using pair = new Pair(heap);
  const item = pair.next = heap.list();
  item.decref();
  assert.throws(() => item.decref(), OverReleaseError);
  assert.equal(item.refcount, 1);
  heap.verify();
});

Deno.test("collecting objects with owned fields touches none of them", () => {
  const { gc } = quietGc("3.12");
  const touched: PropertyKey[] = [];
  const pairs: Pair[] = [];
  dropLoops(() => pairs[pairs.push(new Pair(gc.heap)) - 1]!);
  const spy = new Proxy(Pair.prototype, {
    get: (...access) => (touched.push(access[1]), Reflect.get(...access)),
  });
  for (const pair of pairs) Object.setPrototypeOf(pair, spy);
  assert.deepEqual([gc.collect(), touched, gc.heap.size], [3, [], 0]);
});

Deno.test("an untracked object's fields keep their contents alive, until it dies", () => {
  const { gc } = quietGc("3.12");
  const holder = new Pair(gc.heap, { tracked: false });
  {
    using loop = holder.next = new Pair(gc.heap);
    loop.next = loop;
  }
  assert.equal(gc.collect(), 0);
  holder.decref();
  assert.equal(gc.collect(), 1);
});

Deno.test("a bad declaration says what is wrong", () => {
  const list = new Heap().list();
  for (const base of [Object, undefined, list.constructor]) {
    assert.throws(() => owning(base as never, {}), /extends GcObject or a host type/);
  }
  for (const fields of [["next"], "next", null]) {
    assert.throws(() => owning(GcObject, fields as never), /fields as an object/);
  }
  for (const name of ["refcount", "clear", "finalize", "constructor", "next"]) {
    assert.throws(() => owning(Pair, { [name]: null }), /would hide a member/);
  }
  assert.throws(() => owning(GcObject, { [Symbol()]: null }), /must be a string/);
  assert.throws(() => owning(GcObject, { items: list }), /'items' must start as an atom/);
});

Deno.test("a class-field finalizer runs though a hand-written host took the object over", () => {
  const { gc } = quietGc("3.12");
  const events: string[] = [];
  class Child extends owning(GcObject, { box: null as Value }) {
    override finalize = () => void events.push("finalize");
  }
  {
    using host = new Host(gc.heap);
    using box = gc.heap.box(0, { dispose: () => events.push("dispose") });
    const child = new Child(gc.heap);
    child.box = box;
    host.held.push(child);
    host.hold(host);
  }
  gc.collect();
  assert.deepEqual(events, ["finalize", "dispose"]);
});
