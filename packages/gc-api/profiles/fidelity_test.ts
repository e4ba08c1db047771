// Deep and long structures. Expected values were measured on each profile's real interpreter.

import assert from "node:assert/strict";
import { GcObject, type Heap, type ProfileName, type Value } from "../mod.ts";
import { quietGc } from "../testing/fixtures.ts";

type Linker = (leaf: GcObject, inner: Value) => GcObject;

function instances(heap: Heap, slots?: string[]): Linker {
  const Link = heap.defineClass("Link", { slots });
  return (leaf, inner) => {
    const link = Link.create();
    link.set("inner", inner);
    link.set("leaf", leaf);
    return link;
  };
}

/** Each kind of link releases the rest of the chain before its own leaf. */
const LINKS = {
  tuple: (heap: Heap): Linker => (leaf, inner) => heap.tuple([leaf, inner]),
  list: (heap: Heap): Linker => (leaf, inner) => heap.list([leaf, inner]),
  dict: (heap: Heap): Linker => (leaf, inner) => heap.dict<number, Value>([[0, inner], [1, leaf]]),
  slots: (heap: Heap) => instances(heap, ["inner", "leaf"]),
  attributes: (heap: Heap) => instances(heap),
};

/** Drops a chain, and lists its leaves as they are finalized. The innermost is 0. */
function orderOfDeaths(profile: ProfileName, kind: keyof typeof LINKS, depth: number): Value[] {
  const { heap } = quietGc(profile).gc;
  const order: Value[] = [];
  const finalize = (self: { get(name: string): Value }) => void order.push(self.get("n"));
  const Leaf = heap.defineClass("Leaf", { slots: ["n"], finalize });
  const link = LINKS[kind](heap);
  let outermost: GcObject | null = null;
  for (let n = 0; n < depth; n++) {
    using leaf = Leaf.create();
    leaf.set("n", n);
    using inner: GcObject | null = outermost;
    outermost = link(leaf, inner);
  }
  outermost!.decref();
  return order;
}

const upTo = (end: number) => Array.from({ length: end }, (_, n) => n);

for (
  const [profile, deepest, deepestWithAttributes] of [
    ["2.7", 48, 24],
    ["3.8", 49, 24],
    ["3.12", 49, 49],
  ] as const
) {
  Deno.test(`${profile} frees ${deepest} links in order, and puts off the leaf of one more`, () => {
    for (const kind of Object.keys(LINKS) as (keyof typeof LINKS)[]) {
      const depth = kind === "attributes" ? deepestWithAttributes : deepest;
      assert.deepEqual(orderOfDeaths(profile, kind, depth), upTo(depth), kind);
      assert.deepEqual(
        orderOfDeaths(profile, kind, depth + 1),
        [...upTo(depth + 1).slice(1), 0],
        kind,
      );
    }
  });
}

Deno.test("from 3.13 a deep chain is freed in order", () => {
  for (const profile of ["3.13-generational", "3.14", "3.15"] as const) {
    for (const kind of Object.keys(LINKS) as (keyof typeof LINKS)[]) {
      const depth = kind === "tuple" ? 5000 : 1000;
      assert.deepEqual(orderOfDeaths(profile, kind, depth), upTo(depth), `${profile} ${kind}`);
    }
  }
});

Deno.test("a tuple that is born untracked adds to count 0 on 3.15, but not on 3.14", () => {
  for (const [profile, count] of [["3.12", 1000], ["3.14", 0], ["3.15", 1000]] as const) {
    const { gc } = quietGc(profile);
    for (const n of upTo(1000)) gc.heap.tuple([n, n]);
    assert.equal(gc.get_count()[0], count, profile);
  }
});

Deno.test("on 3.14 only the death of a tracked tuple takes from count 0", () => {
  const { gc } = quietGc("3.14");
  const { heap } = gc;
  const atomic = heap.tuple([1, 2]);
  const untrackedLater = heap.tuple([atomic]);
  assert.equal(gc.is_tracked(untrackedLater), true);
  gc.collect();
  const tracked = heap.tuple([heap.list()]);
  assert.equal(gc.get_count()[0], 2);
  untrackedLater.decref();
  atomic.decref();
  assert.equal(gc.get_count()[0], 2);
  tracked.decref();
  assert.equal(gc.get_count()[0], 1);
});

Deno.test("a type without collector support is finalized at each death", () => {
  for (const [tracked, expected] of [[false, 2], [true, 1]] as const) {
    const { heap } = quietGc("3.12").gc;
    const rescued = heap.list();
    let calls = 0;
    class Phoenix extends GcObject {
      override traverse(): void {}
      override clear(): void {}
      protected override finalize(): void {
        if (++calls === 1) rescued.append(this);
      }
    }
    new Phoenix(heap, { tracked }).decref();
    rescued.clear();
    assert.equal(calls, expected);
  }
});
