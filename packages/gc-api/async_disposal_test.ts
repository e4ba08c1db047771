import assert from "node:assert/strict";
import fc from "fast-check";
import { type Box, type GcObject, HeapError, type ProfileName } from "./mod.ts";
import { graphs, KINDS } from "./testing/box_graph.ts";
import type { Graph } from "./testing/box_graph.ts";
import { dropCycle, quietGc } from "./testing/fixtures.ts";

async function ticks(count: number): Promise<void> {
  while (count-- > 0) await undefined;
}

/** A delay of 0 is a synchronous dispose, and an odd one ends in a rejection. */
async function play(profile: ProfileName, graph: Graph, delays: number[], endsEarly: boolean) {
  const { gc, errors } = quietGc(profile as "3.12");
  const { heap } = gc;
  const all = graph.nodes.map((_, i) => i);
  const kindOf = (i: number) => KINDS[graph.nodes[i]!.kind]!;
  const boxes = all.filter((i) => graph.nodes[i]!.kind === "box");
  const targets = all.map((i) => kindOf(i).link ? [] : all.slice(Math.max(0, i - 2), i));
  const reach = (from: Iterable<number>) => {
    const found = new Set(from);
    for (const i of found) for (const target of targets[i]!) found.add(target);
    return found;
  };
  const reaches = (from: number, to: number) => reach(targets[from]!).has(to);
  const owned = new Set(all);
  const [begun, ended] = [new Set<number>(), new Set<number>()];
  const [faults, rejections] = [[] as string[], [] as number[]];
  let isEnding = false;

  const dispose = (box: number) => {
    if (begun.has(box)) faults.push(`${box} was disposed of twice`);
    if (!isEnding && reach(owned).has(box)) faults.push(`${box} is reachable`);
    for (const owner of boxes.filter((i) => i !== box && reaches(i, box) && !ended.has(i))) {
      if (begun.has(owner) || !reaches(box, owner)) faults.push(`${box} went before ${owner}`);
    }
    begun.add(box);
    const delay = delays[box]!;
    if (delay === 0) return void ended.add(box);
    return ticks(delay).then(() => {
      const freed = [...reach([box])].filter((i) => objects[i]!.refcount === 0);
      if (freed.length > 0) faults.push(`${freed} were freed while ${box} was pending`);
      ended.add(box);
      if (delay % 2 === 0) return;
      rejections.push(box);
      throw box;
    });
  };

  using anchor = heap.list();
  const objects: GcObject[] = [];
  for (const i of all) {
    const makings = { heap, anchor, earlier: objects.slice(-2), finalize: undefined };
    objects.push(kindOf(i).make({ ...makings, dispose: () => dispose(i) }));
  }
  graph.edges.forEach(([a, b], key) => {
    const [from, to] = [a % all.length, b % all.length];
    const { link } = kindOf(from);
    if (link && link(objects[from] as never, objects[to]!, key, anchor) !== false) {
      targets[from]!.push(to);
    }
  });

  const release = (i: number) => owned.delete(i) && objects[i]!.decref();
  const roots = graph.roots.map((root) => root % all.length);
  for (const [node, generation] of graph.releases) {
    if (!roots.includes(node % all.length)) release(node % all.length);
    if (generation !== null) gc.collect(generation);
    await ticks(node % 3);
    heap.verify();
  }
  for (const i of all) if (!roots.includes(i)) release(i);
  if (!endsEarly) {
    // An untracked host can hide garbage from one collection.
    for (const _ of all) {
      gc.collect();
      await heap.settled();
    }
    const kept = reach([...owned, ...all.filter((i) => kindOf(i).isUntracked && reaches(i, i))]);
    assert.deepEqual(boxes.filter((i) => !ended.has(i)), boxes.filter((i) => kept.has(i)));
  }
  isEnding = true;
  heap.disposeBoxes();
  await heap.settled();
  assert.deepEqual([faults, ended.size], [[], boxes.length]);
  assert.deepEqual(new Set(errors), new Set(rejections));
  for (const i of all) release(i);
  gc.collect();
  heap.verify();
}

for (const [seed, profile] of (["3.8", "3.12", "3.13", "3.15"] as const).entries()) {
  Deno.test(`${profile}: a box waits until the dispose of each box that reaches it has settled`, () => {
    const delays = fc.array(fc.nat(6), { minLength: 24, maxLength: 24 });
    return fc.assert(
      fc.asyncProperty(graphs, delays, fc.boolean(), (...choices) => play(profile, ...choices)),
      { seed, numRuns: Deno.env.get("SOAK") ? 5000 : 200 },
    );
  });
}

Deno.test("a dead cycle is freed when its last dispose settles, with no further collection", async () => {
  const { gc } = quietGc("3.12");
  const log: string[] = [];
  const dispose = (name: string) => ticks(2).then(() => log.push(name));
  gc.heap.scope((own) => {
    const pool = own(gc.heap.box("pool", { dispose }));
    dropCycle(gc.heap, own(gc.heap.box("connection", { dispose, holds: [pool] })));
  });
  gc.collect();
  assert.deepEqual(log, []);
  await gc.heap.settled();
  assert.deepEqual([log, gc.heap.size], [["connection", "pool"], 0]);
});

Deno.test("a slow dispose does not hold up a box that it does not reach", async () => {
  const { gc } = quietGc("3.12");
  const slow = Promise.withResolvers<void>();
  let isOtherClosed = false;
  gc.heap.scope((own) => {
    const other = own(gc.heap.box(0, { dispose: () => isOtherClosed = true }));
    dropCycle(gc.heap, other, own(gc.heap.box(0, { dispose: () => slow.promise })));
  });
  gc.collect();
  assert.ok(isOtherClosed);
  slow.resolve();
  await gc.heap.settled();
  assert.equal(gc.heap.size, 0);
});

Deno.test("a dispose that keeps garbage after an await is reported", async () => {
  const { gc, errors } = quietGc("3.12");
  using rescued = gc.heap.list();
  gc.heap.scope((own) => {
    const inner: Box = own(gc.heap.box("inner", { dispose: () => {} }));
    const dispose = () => ticks(1).then(() => rescued.append(inner));
    dropCycle(gc.heap, own(gc.heap.box("outer", { dispose, holds: [inner] })));
  });
  gc.collect();
  await gc.heap.settled();
  assert.equal(errors.length, 1);
  assert.ok(errors[0] instanceof HeapError && /before its first await/.test(errors[0].message));
  gc.heap.verify();
});

Deno.test("a chain of 20,000 asynchronous boxes goes from its head", async () => {
  const { gc, errors } = quietGc("3.12");
  let next = 0;
  const dispose = (i: number) => ticks(1).then(() => assert.equal(i, next++));
  let head: Box<number> = gc.heap.box(19_999, { dispose });
  for (let i = 19_998; i >= 0; i--) {
    using previous = head;
    head = gc.heap.box(i, { dispose, holds: [previous] });
  }
  dropCycle(gc.heap, head);
  head.decref();
  gc.collect();
  await gc.heap.settled();
  assert.deepEqual([next, errors, gc.heap.size], [20_000, [], 0]);
});
