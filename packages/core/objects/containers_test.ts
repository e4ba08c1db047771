import assert from "node:assert/strict";
import fc from "fast-check";
import { AttributeError, Heap, IndexError, type Value } from "../mod.ts";

const referents = (object: { traverse(visit: (value: Value) => void): void }) => {
  const values: Value[] = [];
  object.traverse((value) => values.push(value));
  return values;
};

Deno.test("a container takes its own reference, and what is read is borrowed", () => {
  const heap = new Heap();
  using item = heap.list();
  {
    using list = heap.list([item]);
    using tuple = heap.tuple([item]);
    using dict = heap.dict([[item, item]]);
    using _set = heap.set([item, item]);
    using node = heap.defineClass("Node").create();
    node.set("item", item);
    for (const read of [list.get(0), tuple.get(0), dict.get(item), node.get("item")]) {
      assert.equal(read, item);
    }
    assert.equal(item.refcount, 7);
    heap.verify();
  }
  assert.equal(item.refcount, 1);
  assert.equal(heap.size, 1);
});

Deno.test("every kind of atom comes back as it went in", () => {
  const atoms = [0, -0, NaN, 1.5, "", "text", 2n ** 70n, true, null, undefined, Symbol.iterator];
  using list = new Heap().list(atoms);
  assert.deepEqual([...list], atoms);
});

Deno.test("a list has Python's indices", () => {
  using list = new Heap().list(["a", "b"]);
  assert.equal(list.get(-1), "b");
  list.insert(-1, "c");
  list.insert(99, "d");
  list.insert(-99, "e");
  assert.deepEqual([...list], ["e", "a", "c", "b", "d"]);
  assert.equal(list.remove("c"), true);
  assert.equal(list.remove("c"), false);
  assert.throws(() => list.get(4), IndexError);
  assert.throws(() => list.set(-5, 0), IndexError);
  assert.throws(() => list.get(0.5), TypeError);
});

Deno.test("pop hands the list's reference to the caller", () => {
  const heap = new Heap();
  using list = heap.list<ReturnType<Heap["dict"]>>();
  {
    using item = heap.dict();
    list.append(item);
  }
  const popped = list.pop();
  assert.equal(popped.refcount, 1);
  popped.decref();
  assert.equal(heap.size, 1);
  assert.throws(() => list.pop(), IndexError);
});

Deno.test("a list behaves as an array does", () => {
  const step = fc.tuple(fc.constantFrom("append", "append", "insert", "delete", "set"), fc.nat());
  fc.assert(
    fc.property(fc.array(step, { size: "large" }), (steps) => {
      const heap = new Heap();
      using list = heap.list();
      const array: number[] = [];
      for (const [op, n] of steps) {
        const at = n % array.length;
        if (op === "append" || array.length === 0) list.append(n), array.push(n);
        else if (op === "insert") list.insert(at, n), array.splice(at, 0, n);
        else if (op === "delete") list.delete(at), array.splice(at, 1);
        else list.set(at, n), array[at] = n;
      }
      assert.deepEqual([...list], array);
    }),
    { seed: 1 },
  );
});

Deno.test("a dict and a set behave as a Map and a Set do", () => {
  const op = fc.oneof(
    { arbitrary: fc.constantFrom("set", "set", "delete"), weight: 80 },
    fc.constant("clear"),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(op, fc.nat(39)), { size: "large" }), (steps) => {
      const heap = new Heap();
      const keys = Array.from({ length: 40 }, (_, i) => [i, `${i}`, heap.list(), NaN][i % 4]);
      const [dict, set] = [heap.dict(), heap.set()];
      const model = new Map<Value, Value>();
      for (const [index, [op, n]] of steps.entries()) {
        const key = keys[n];
        if (op === "set") dict.set(key, index), set.add(key), model.set(key, index);
        else if (op === "clear") dict.clear(), set.clear(), model.clear();
        else {assert.deepEqual(
            [dict.delete(key), set.delete(key)],
            Array(2).fill(model.delete(key)),
          );}
        assert.deepEqual([dict.size, set.size, dict.get(key)], [
          model.size,
          model.size,
          model.get(key),
        ]);
      }
      assert.deepEqual(dict.values(), [...model.values()]);
      assert.ok([...model.keys()].every((key, i) => Object.is([...set][i], key)));
      heap.verify();
    }),
    { seed: 2 },
  );
});

Deno.test("traversal has CPython's order", () => {
  const heap = new Heap();
  assert.deepEqual(referents(heap.list([1, 2, 3])), [3, 2, 1]);
  assert.deepEqual(referents(heap.tuple([1, 2, 3])), [3, 2, 1]);
  assert.deepEqual(referents(heap.dict([["a", 1], ["b", 2]])), [1, 2]);
  assert.deepEqual(referents(heap.dict([["a", 1], [7, 2]])), [1, "a", 2, 7]);
});

Deno.test("slots are the only attributes of a class that has them", () => {
  using point = new Heap().defineClass("Point", { slots: ["x", "y"] }).create();
  point.set("y", null);
  assert.deepEqual([point.has("x"), point.get("x"), point.entries()], [false, undefined, [[
    "y",
    null,
  ]]]);
  assert.throws(() => point.set("z", 1), AttributeError);
  assert.throws(() => point.get("z"), /'Point' object has no attribute 'z': its slots are x, y/);
  assert.deepEqual([point.delete("y"), point.delete("y")], [true, false]);
});

Deno.test("free attributes survive the move to a dict", () => {
  const heap = new Heap();
  using item = heap.list();
  {
    using bag = heap.defineClass("Bag").create();
    for (let i = 0; i < 100; i++) bag.set(`a${i}`, item);
    assert.equal(bag.delete("a3"), true);
    assert.deepEqual([bag.entries().length, item.refcount, bag.get("a0") === item], [
      99,
      100,
      true,
    ]);
    heap.verify();
  }
  assert.equal(heap.size, 1);
});

Deno.test("a badly described class is refused", () => {
  const heap = new Heap();
  assert.throws(() => heap.defineClass("A", { slots: ["x", "x"] }), /slot 'x' twice/);
  assert.throws(() => heap.defineClass("A", { slots: "xy" as never }), /array of strings/);
  assert.throws(() => heap.defineClass("A", { finalize: 1 as never }), /must be a function/);
});
