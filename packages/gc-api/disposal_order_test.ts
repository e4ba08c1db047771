import assert from "node:assert/strict";
import fc from "fast-check";
import { type Gc, type GcObject, type ProfileName, profiles } from "./mod.ts";
import { type Graph, graphs, KINDS } from "./testing/box_graph.ts";
import { quietGc } from "./testing/fixtures.ts";

function play(profile: ProfileName, graph: Graph, ages: boolean, endsEarly: boolean) {
  const { gc, errors } = quietGc(profile);
  const { heap } = gc;
  const { nodes } = graph;
  const all = nodes.map((_, i) => i);
  const boxes = all.filter((i) => nodes[i]!.kind === "box");
  const kindOf = (i: number) => KINDS[nodes[i]!.kind]!;
  const hasFinalizer = (i: number) => kindOf(i).finalizes && nodes[i]!.finalizer !== "none";
  const collect = (generation: number | null) => {
    if (generation !== null) "get_count" in gc ? gc.collect(generation) : (gc as Gc).collect();
  };

  const targets = all.map((i) => kindOf(i).link ? [] : all.slice(Math.max(0, i - 2), i));
  const reach = (from: Iterable<number>) => {
    const found = new Set(from);
    for (const i of found) for (const target of targets[i]!) found.add(target);
    return found;
  };
  const reaches = (from: number, to: number) => reach(targets[from]!).has(to);
  const owned = new Set(all);
  const finalized = new Set<number>();
  const disposed = new Set<number>();
  let isEnding = false;

  // What a hook throws goes to `errors`.
  const dispose = (box: number) => {
    assert.ok(!disposed.has(box), `${box} was disposed of twice`);
    disposed.add(box);
    for (const owner of all.filter((i) => reaches(i, box))) {
      const isLate = boxes.includes(owner) && !disposed.has(owner) && !reaches(box, owner);
      assert.ok(!isLate, `${box} went before its owner ${owner}`);
      if (!isEnding && hasFinalizer(owner)) {
        assert.ok(finalized.has(owner), `${box} went before the finalizer of ${owner}`);
      }
    }
    assert.ok(isEnding || !reach(owned).has(box), `${box} is reachable`);
  };
  const finalize = (i: number, self: GcObject) => {
    const resurrects = nodes[i]!.finalizer === "resurrects" && !finalized.has(i);
    finalized.add(i);
    if (!resurrects) return;
    self.incref();
    owned.add(i);
  };

  using anchor = heap.list();
  const objects: GcObject[] = [];
  for (const i of all) {
    objects.push(
      kindOf(i).make({
        heap,
        anchor,
        earlier: objects.slice(-2),
        dispose: () => dispose(i),
        finalize: hasFinalizer(i) ? (self) => finalize(i, self) : undefined,
      }),
    );
  }
  graph.edges.forEach(([a, b, generation], key) => {
    const [from, to] = [a % all.length, b % all.length];
    const { link } = kindOf(from);
    if (link && link(objects[from] as never, objects[to]!, key, anchor) !== false) {
      targets[from]!.push(to);
    }
    if (ages) collect(generation);
  });

  const release = (i: number) => owned.delete(i) && objects[i]!.decref();
  const roots = graph.roots.map((root) => root % all.length);
  for (const [node, generation] of graph.releases) {
    if (!roots.includes(node % all.length)) release(node % all.length);
    collect(generation);
  }
  for (const i of all) if (!roots.includes(i)) release(i);

  if (!endsEarly) {
    for (const generation of [0, 1, 1]) collect(generation);
    // An untracked host or a resurrection can hide garbage from one collection.
    for (const _ of all) collect(2);
    const unseenCycles = all.filter((i) => kindOf(i).isUntracked && reaches(i, i));
    const saved = [...gc.garbage].map((object) => objects.indexOf(object));
    const kept = reach([...owned, ...unseenCycles, ...saved]);
    assert.deepEqual(boxes.filter((i) => !disposed.has(i)), boxes.filter((i) => kept.has(i)));
  }
  isEnding = true;
  heap.disposeBoxes();
  assert.equal(disposed.size, boxes.length);
  for (const i of all) release(i);
  collect(2);
  heap.verify();
  assert.deepEqual(errors, []);
}

for (const [seed, profile] of profiles.entries()) {
  Deno.test(`${profile}: a box is disposed of once, after its owners and their finalizers`, () => {
    fc.assert(
      fc.property(graphs, fc.boolean(), fc.boolean(), (...choices) => play(profile, ...choices)),
      { seed, numRuns: Deno.env.get("SOAK") ? 3000 : 120 },
    );
  });
}
