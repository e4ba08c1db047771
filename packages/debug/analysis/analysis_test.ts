import assert from "node:assert/strict";
import { createGc, GcObject, type Value } from "@pygc/gc-api";
import fc from "fast-check";
import { cycles, diff, takeSnapshot, top, why } from "../mod.ts";
import { graphOf } from "../snapshot/snapshot.ts";
import { leakyHeap, wiredLists } from "../testing/heaps.ts";
import { freedWith } from "./freed.ts";
import { matcher } from "./why.ts";

const graphs = fc.integer({ min: 1, max: 14 }).chain((size) => {
  const node = fc.nat(size - 1);
  return fc.tuple(
    fc.constant(size),
    fc.array(fc.tuple(node, node), { maxLength: 2 * size + 2, size: "max" }),
    fc.array(node, { maxLength: 2 }),
  );
});

function reach(
  edges: readonly (readonly [number, number])[],
  from: readonly number[],
  without = -1,
): Set<number> {
  const found = new Set(from.filter((node) => node !== without));
  for (const node of found) {
    for (const [a, b] of edges) if (a === node && b !== without) found.add(b);
  }
  return found;
}

function snapshotOf(sessions: number, gc?: Parameters<typeof leakyHeap>[1]) {
  const heap = leakyHeap(sessions, gc);
  return takeSnapshot(heap.gc, heap);
}

Deno.test("an object retains what becomes unreachable without it", () => {
  fc.assert(
    fc.property(graphs, ([size, edges, roots]) => {
      const { gc, lists } = wiredLists(size, edges, roots);
      const { retainers } = top(takeSnapshot(gc), { limit: 99 });
      const live = reach(edges, roots);
      for (const node of live) {
        const rest = reach(edges, roots, node);
        const expected = [...live].filter((each) => !rest.has(each)).reduce(
          (sum, each) => sum + 88 + 4 * lists[each]!.size,
          0,
        );
        assert.equal(
          retainers.find(({ address }) => `${lists[node]}` === `<list ${address}>`)!.retained,
          expected,
        );
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("a group's freed size is what becomes unreachable when all its members are removed", () => {
  fc.assert(
    fc.property(graphs, fc.array(fc.nat(13), { maxLength: 4 }), ([size, edges, roots], chosen) => {
      const { gc, lists } = wiredLists(size, edges, roots);
      const graph = graphOf(takeSnapshot(gc));
      const nodeOf = (i: number) => graph.select(matcher(graph, { object: lists[i]! }))[0]!;
      const live = [...reach(edges, roots)];
      // The second query checks that the first one restored the shared scratch arrays.
      for (const group of [chosen, chosen.slice(1)]) {
        const stays = (i: number) => !group.includes(i);
        const rest = reach(edges.filter(([, to]) => stays(to)), roots.filter(stays));
        assert.equal(
          freedWith(graph)(live.filter((i) => !stays(i)).map(nodeOf)),
          live.filter((i) => !rest.has(i)).reduce((sum, i) => sum + 88 + 4 * lists[i]!.size, 0),
        );
      }
    }),
    { seed: 3, numRuns: 500 },
  );
});

Deno.test("cycles finds the unreachable objects that reach themselves, and predicts collect()", () => {
  fc.assert(
    fc.property(graphs, ([size, edges, roots]) => {
      const { gc, lists } = wiredLists(size, edges, roots);
      const found = cycles(takeSnapshot(gc), { limit: 99 });
      const live = reach(edges, roots);
      const beyond = (node: number) =>
        reach(edges, edges.filter(([a]) => a === node).map(([, b]) => b));
      const inCycles = lists.map((_, i) => i).filter((node) =>
        !live.has(node) && beyond(node).has(node)
      );
      assert.equal(found.groups.reduce((sum, { objects }) => sum + objects, 0), inCycles.length);
      assert.equal(
        found.cycles,
        new Set(inCycles.map((a) => inCycles.find((b) => beyond(a).has(b) && beyond(b).has(a))))
          .size,
      );
      assert.equal(found.unreachable, gc.collect());
    }),
    { seed: 2, numRuns: 500 },
  );
});

Deno.test("why, cycles and diff name the cache and the back reference, with or without attribute dicts", () => {
  for (
    const [profile, shape] of [["3.12", "1 Child, 1 Parent"], [
      "3.8",
      "1 Child, 1 Parent, 2 dict",
    ]] as const
  ) {
    const snapshot = snapshotOf(3, createGc(profile));
    const [holder] = why(snapshot, { type: "list" }).holders;
    assert.deepEqual([holder!.count, holder!.path], [3, "cache['user 0'].history -> list"]);
    assert.deepEqual(why(snapshot, { type: "Child" }), {
      objects: 3,
      dead: 3,
      freed: 0,
      holders: [],
    });
    const [group] = cycles(snapshot).groups;
    assert.deepEqual([group!.count, group!.shape, group!.closedBy], [3, shape, [
      "Child.parent -> Parent",
    ]]);
  }
  const sessions = diff(snapshotOf(3), snapshotOf(10)).grown.find(({ type }) =>
    type === "Session"
  )!;
  assert.deepEqual(
    [sessions.count, sessions.holders.map(({ pattern, count }) => [pattern, count])],
    [7, [["cache[*]", 7]]],
  );
  assert.deepEqual(diff(snapshotOf(3), snapshotOf(3)), {
    objects: 0,
    size: 0,
    grown: [],
    holders: [],
  });
});

Deno.test("a type's retained size counts nested objects once", () => {
  const { gc } = wiredLists(3, [[0, 1], [1, 2]], [0]);
  const [lists] = top(takeSnapshot(gc)).types;
  assert.equal(lists!.retained, lists!.size);
});

class Holder extends GcObject {
  held: GcObject | null = null;
  traverse(visit: (value: Value) => void) {
    visit(this.held);
  }
  clear() {
    this.held?.decref();
  }
}

Deno.test("each uncollectable object is listed with the reason", () => {
  const gc = createGc("3.12");
  const dropCycle = (name: string, legacyFinalize?: () => void) => {
    using object = gc.heap.defineClass(name, { legacyFinalize }).create();
    using list = gc.heap.list([object]);
    object.set("list", list);
  };
  dropCycle("Listed", () => {});
  gc.collect();
  dropCycle("Frozen");
  gc.freeze();
  dropCycle("Legacy", () => {});
  const opaque = new Holder(gc.heap, { tracked: false });
  opaque.held = gc.heap.tuple([opaque]);
  opaque.decref();
  const { uncollectable, unreachable, groups } = cycles(takeSnapshot(gc));
  const reasons = uncollectable.map(({ type, reason }) => `${type}: ${reason}`).join("\n");
  for (
    const expected of [
      /Listed: .*gc.garbage.*legacy/,
      /Frozen: it is frozen/,
      /Legacy: it has a legacy/,
      /list: an object with a legacy/,
      /tuple: .*not tracked/,
    ]
  ) {
    assert.match(reasons, expected);
  }
  assert.ok(groups.some(({ shape }) => shape === "1 Holder, 1 tuple"));
  assert.equal(unreachable, gc.collect());
});

Deno.test("a snapshot changes no count and runs no hook", () => {
  const gc = createGc("3.12");
  const { roots: { cache } } = leakyHeap(5, gc);
  const state = () => [gc.get_count(), gc.get_stats(), gc.heap.size, cache!.refcount];
  gc.heap.addAuditHook(() => assert.fail("audited"));
  gc.enable();
  gc.set_threshold(1);
  const before = state();
  takeSnapshot(gc);
  assert.deepEqual(state(), before);
});

Deno.test("a chain of 100,000 objects is analysed without a stack overflow", () => {
  const size = 100_000;
  const chain = Array.from({ length: size - 1 }, (_, i) => [i, i + 1] as const);
  const { gc, lists } = wiredLists(size, [...chain, [size - 1, 0]], [0]);
  const snapshot = takeSnapshot(gc);
  assert.match(
    why(snapshot, { object: lists.at(-1)! }).holders[0]!.path,
    /^<list \w+>(\[0\]){8} …99983 more… (\[0\]){8} -> list$/,
  );
  assert.equal(top(snapshot).retainers[0]!.retained, size * 92);
  lists[0]!.decref();
  assert.equal(cycles(takeSnapshot(gc)).groups[0]!.objects, size);
});
