import assert from "node:assert/strict";
import fc from "fast-check";
import { type Dict, Heap, type Value } from "../../mod.ts";

const KEYS = 60;
const EDGES = [
  0,
  -0,
  NaN,
  null,
  undefined,
  true,
  false,
  2 ** 28 - 1,
  2 ** 28,
  -(2 ** 28),
  -(2 ** 28) - 1,
];

function keysOn(heap: Heap): Value[] {
  const kinds = (i: number) => [i, `${i}`, `a rather long key ${i}`, i + 0.5, BigInt(i), Symbol()];
  return Array.from(
    { length: KEYS },
    (_, i) => i < EDGES.length ? EDGES[i] : i % 7 === 6 ? heap.list() : kinds(i)[i % 7],
  );
}

/** A `Map` turns the key -0 into 0, and a dict keeps it, as Python's does. */
const plain = (key: Value) => key === 0 ? 0 : key;

function numbers(heap: Heap, count: number): Dict {
  return heap.dict(Array.from({ length: count }, (_, i) => [i, `value ${i}`]));
}

Deno.test("dicts and sets agree with a Map, and each iteration with a copy made as it began", () => {
  const op = fc.oneof(
    {
      arbitrary: fc.constantFrom("set", "set", "delete", "evict", "begin", "next", "next"),
      weight: 120,
    },
    { arbitrary: fc.constantFrom("clear", "fill", "fill", "finish"), weight: 4 },
  );
  const steps = fc.array(fc.tuple(op, fc.nat(KEYS - 1)), { maxLength: 400, size: "max" });
  const property = fc.property(steps, (steps) => {
    const heap = new Heap();
    const keys = keysOn(heap);
    const [dict, set, model] = [heap.dict(), heap.set(), new Map<Value, Value>()];
    const begin = () => ({
      pairs: dict[Symbol.iterator](),
      members: set[Symbol.iterator](),
      expected: [...model],
    });
    const open = [begin()];
    const advance = ({ pairs, members, expected }: typeof open[0]) => {
      const [pair, member, wanted] = [pairs.next(), members.next(), expected.shift()];
      assert.deepEqual([pair.done, member.done], [!wanted, !wanted]);
      if (!wanted) return false;
      assert.equal(plain(pair.value[0]), wanted[0]);
      assert.equal(pair.value[1], wanted[1]);
      assert.equal(plain(member.value), wanted[0]);
      return true;
    };
    const put = (
      key: Value,
      value: Value,
    ) => (dict.set(key, value), set.add(key), model.set(key, value));
    const remove = (key: Value) =>
      assert.deepEqual([dict.delete(key), set.delete(key)], Array(2).fill(model.delete(key)));

    for (const [i, [op, n]] of [["fill", 0] as const, ...steps].entries()) {
      const key = keys[n];
      if (op === "set") put(key, keys[i % KEYS]);
      else if (op === "fill") keys.forEach((key) => put(key, i));
      else if (op === "delete") remove(key);
      else if (op === "evict") remove(dict[Symbol.iterator]().next().value?.[0]);
      else if (op === "clear") dict.clear(), set.clear(), model.clear();
      else if (op === "begin") open.push(begin());
      else if (op === "next") advance(open[n % open.length]!);
      else while (advance(open[n % open.length]!));
      assert.deepEqual(
        [dict.size, set.size, dict.has(key), set.has(key)],
        [model.size, model.size, model.has(key), model.has(key)],
      );
      assert.equal(dict.get(key), model.get(key));
    }
    assert.deepEqual(dict.keys().map(plain), [...model.keys()]);
    heap.verify();
    dict.decref();
    set.decref();
    for (const each of open) while (advance(each));
    heap.verify();
    assert.ok(keys.every((key) => typeof key !== "object" || key === null || key.refcount === 1));
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

Deno.test("an iteration outlives its dict, however deep the dict's death", () => {
  const heap = new Heap();
  const dict = numbers(heap, 40);
  const [expected, iterator] = [dict.entries(), dict[Symbol.iterator]()];
  const owner = heap.list([dict]);
  dict.decref();
  owner.decref();
  assert.equal(heap.size, 0);
  using _inItsPlace = heap.list(Array(80).fill("other"));
  assert.deepEqual([...iterator], expected);
});

Deno.test("an iteration and a weakref to the same dict leave each other alone", () => {
  const heap = new Heap();
  const dict = numbers(heap, 40);
  using weakref = heap.weakref(dict);
  assert.equal([...dict].length, 40);
  dict.decref();
  assert.equal(weakref.deref(), undefined);

  const other = numbers(heap, 40);
  const [expected, iterator] = [other.entries(), other[Symbol.iterator]()];
  heap.weakref(other).decref();
  other.decref();
  assert.deepEqual([...iterator], expected);
});

Deno.test("a loop can take up an iteration where another broke off", () => {
  using dict = numbers(new Heap(), 40);
  const iterator = dict[Symbol.iterator]();
  const [first] = iterator;
  assert.deepEqual([first, ...iterator], dict.entries());
});

Deno.test("among many short strings, those with the same hash stay apart", () => {
  // 200,000 strings make about 18 such pairs.
  const keys = Array.from(
    { length: 200_000 },
    (_, i) => (Math.imul(i, 0x2545f491) >>> 0).toString(36),
  );
  using dict = new Heap().dict(keys.map((key, i) => [key, i]));
  keys.forEach((key, i) => i % 3 === 0 && dict.delete(key));
  assert.ok(keys.every((key, i) => dict.get(key) === (i % 3 === 0 ? undefined : i)));
});

Deno.test("remove takes the first equal item, be it 0 or -0", () => {
  using list = new Heap().list([1, -0, 0, NaN, -0, "1"]);
  assert.deepEqual([0, -0, NaN, "1", 2].map((value) => list.remove(value)), [
    true,
    true,
    true,
    true,
    false,
  ]);
  assert.deepEqual([...list], [1, -0]);
});

Deno.test("a weak-key dict does not take a new object for the key that had its address", () => {
  const heap = new Heap();
  using weak = heap.weakKeyDict();
  for (let i = 0; i < 3; i++) {
    using key = heap.list();
    assert.equal(weak.has(key), false);
    weak.set(key, i);
    assert.deepEqual([weak.size, weak.get(key)], [1, i]);
  }
});
