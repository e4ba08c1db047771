import assert from "node:assert/strict";
import fc from "fast-check";
import { type Dict, Heap, type KeyOptions, type Tuple, UseAfterFreeError } from "../../mod.ts";

type Key = Tuple<number>;

/** Keys that differ often have the same hash. */
const BY_ITEM: KeyOptions<Key> = {
  hash: (key) => key.get(0)! % 3,
  equals: (a, b) => a.get(0) === b.get(0),
};

Deno.test("a dict and a set of equal tuples agree with a Map of their items", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(9), fc.nat(12)), { size: "medium" }), (steps) => {
      const heap = new Heap();
      heap.scope((own) => {
        const dict = own(heap.dict<Key, number>([], BY_ITEM));
        const set = own(heap.set<Key>([], BY_ITEM));
        const model = new Map<number, number>();
        steps.forEach(([kind, item], step) => {
          using key = heap.tuple([item]);
          if (kind < 6) (dict.set(key, step), set.add(key), model.set(item, step));
          else if (kind === 9) (dict.clear(), set.clear(), model.clear());
          else {
            const had = model.delete(item);
            assert.deepEqual([dict.delete(key), set.delete(key)], [had, had]);
          }
          using equal = heap.tuple([item]);
          assert.deepEqual([dict.get(equal), set.has(equal)], [model.get(item), model.has(item)]);
        });
        assert.deepEqual(dict.entries().map(([key, value]) => [key.get(0), value]), [...model]);
        assert.deepEqual([...set].map((key) => key.get(0)), [...model.keys()]);
      });
      assert.equal(heap.size, 0);
    }),
    { seed: 2 },
  );
});

Deno.test("as in Python, setting an equal key keeps the first key and takes the last value", () => {
  const heap = new Heap();
  using first = heap.tuple([1]);
  using second = heap.tuple([1]);
  using dict = heap.dict<Key, string>([[first, "old"], [second, "new"]], BY_ITEM);
  assert.ok(dict.keys()[0] === first);
  assert.deepEqual([dict.values(), second.refcount], [["new"], 1]);
});

Deno.test("a weak-key dict finds an equal key until the stored one dies", () => {
  const heap = new Heap();
  const stored = heap.tuple([1]);
  using equal = heap.tuple([1]);
  using dict = heap.weakKeyDict<Key, string>([[stored, "value"]], BY_ITEM);
  assert.equal(dict.get(equal), "value");
  stored.decref();
  assert.deepEqual([dict.has(equal), dict.size], [false, 0]);
});

Deno.test("a hash or equals that throws changes nothing, and leaks no new container", () => {
  const heap = new Heap();
  using a = heap.tuple([0]);
  using b = heap.tuple([3]);
  const throwing = { ...BY_ITEM, equals: () => assert.fail("not comparable") };
  assert.throws(() => heap.set([a, b], throwing), /not comparable/);
  using dict = heap.dict<Key>([[a, 1]], throwing);
  assert.throws(() => dict.set(b, 2), /not comparable/);
  assert.deepEqual([dict.size, a.refcount, b.refcount, heap.size], [1, 2, 1, 3]);
});

Deno.test("an equals may empty the dict, or free it", () => {
  const heap = new Heap();
  let interfere = () => {};
  const equals = (a: Key, b: Key) => (interfere(), BY_ITEM.equals(a, b));
  const dict: Dict<Key> = heap.dict<Key>([], { ...BY_ITEM, equals });
  const set = (value: string) => heap.scope((own) => dict.set(own(heap.tuple([1])), value));
  set("old");
  interfere = () => dict.clear();
  set("new");
  assert.deepEqual([dict.values(), heap.size], [["new"], 2]);
  interfere = () => dict.decref();
  assert.throws(() => set("late"), UseAfterFreeError);
  assert.equal(heap.size, 0);
});

Deno.test("half of the options, or a hash that is no number or string, is refused", () => {
  const heap = new Heap();
  assert.throws(() => heap.dict([], { hash: () => 1 } as never), /two functions/);
  assert.throws(
    () => heap.set([1], { hash: () => ({}) as never, equals: Object.is }),
    /must return/,
  );
  assert.equal(heap.size, 0);
});
