// The orders of release are those that CPython 3.12 gives for the same operations.

import assert from "node:assert/strict";
import fc from "fast-check";
import { Heap, type Instance, ValueError } from "../../mod.ts";

function setUp(names: string) {
  const heap = new Heap();
  const died: unknown[] = [];
  const Named = heap.defineClass("Named", { finalize: (self) => died.push(self.get("name")) });
  const list = heap.list<Instance>();
  const add = (name: string) => {
    using object = Named.create();
    object.set("name", name);
    list.append(object);
  };
  [...names].forEach(add);
  const nameOf = (object: Instance) => object.get("name") as string;
  return { heap, died, list, add, nameOf, names: () => [...list].map(nameOf).join("") };
}

Deno.test("extend, reverse, sort, slice and splice agree with an array, and count every item", () => {
  const index = fc.integer({ min: -12, max: 12 });
  const items = fc.array(fc.nat(5), { maxLength: 5 });
  const steps = fc.array(fc.tuple(fc.nat(5), index, index, items), { maxLength: 25 });
  fc.assert(
    fc.property(steps, (steps) => {
      const heap = new Heap();
      const pool = [0, 1, 2].map((i) => heap.tuple([i]));
      const values = [...pool, "text", 0.5, null];
      const rank = (value: unknown) => values.indexOf(value as null) >> 1;
      const list = heap.list();
      let model: typeof values = [];
      for (const [kind, a, b, picks] of steps) {
        const given = picks.map((i) => values[i]!);
        if (kind === 0) (list.extend(given), model.push(...given));
        else if (kind === 1) (list.reverse(), model.reverse());
        else if (kind === 2) (list.splice(a, b, ...given), model.splice(a, b, ...given));
        else if (kind === 3 && model.length < 50) (list.extend(list), model = [...model, ...model]);
        else if (kind === 4) {
          list.sort((x, y) => rank(x) - rank(y));
          model.sort((x, y) => rank(x) - rank(y));
        }
        using part = list.slice(a, b);
        assert.ok([...part].every((value, i) => value === model.slice(a, b)[i]));
        assert.deepEqual([list.size, part.size], [model.length, model.slice(a, b).length]);
        assert.ok([...list].every((value, i) => value === model[i]));
        heap.verify();
      }
      list.decref();
      assert.deepEqual(pool.map((tuple) => tuple.refcount), [1, 1, 1]);
    }),
    { seed: 1 },
  );
});

Deno.test("splice keeps what it puts back, and releases the rest last first", () => {
  const { died, list, names } = setUp("abcde");
  list.splice(1, 3, list.get(2));
  assert.deepEqual([names(), died], ["ace", ["d", "b"]]);
});

Deno.test("a list is empty while it is sorted, and what is added meanwhile is an error", () => {
  const { heap, died, list, add, nameOf, names } = setUp("ba");
  assert.throws(() =>
    list.sort((a, b) => {
      assert.equal(list.size, 0);
      [..."xy"].forEach(add);
      heap.verify();
      return nameOf(a) < nameOf(b) ? -1 : 1;
    }), ValueError);
  assert.deepEqual([names(), died], ["ab", ["y", "x"]]);
});

Deno.test("a comparison that throws or releases the list loses no item", () => {
  const { heap, died, list, names } = setUp("cab");
  assert.throws(() => list.sort(() => assert.fail("no order")), /no order/);
  assert.throws(() => list.sort(), /needs a compare function/);
  assert.deepEqual([names(), died], ["cab", []]);
  let isReleased = false;
  list.sort(() => (isReleased ||= (list.decref(), true), 0));
  assert.deepEqual([died.length, heap.size], [3, 0]);
});

Deno.test("without a function, numbers sort by value and strings by code unit", () => {
  const heap = new Heap();
  using numbers = heap.list([10, 9, 2n, -0.5]);
  using strings = heap.list(["b", "B", "a"]);
  numbers.sort();
  strings.sort();
  assert.deepEqual([[...numbers], [...strings]], [[-0.5, 2n, 9, 10], ["B", "a", "b"]]);
});

Deno.test("a bad item is refused before the list changes", () => {
  const { list, names } = setUp("ab");
  assert.throws(() => list.splice(0, 1, list.get(1), {} as never), TypeError);
  assert.throws(() => list.extend([list.get(0), {} as never]), TypeError);
  assert.equal(names(), "ab");
});
