import assert from "node:assert/strict";
import type { Gc, List } from "../mod.ts";
import { dropCycle, Host, quietGc } from "../testing/fixtures.ts";

/** The documented bound: two passes, at the default threshold 1. */
const MAX_INCREMENTS = 700;

type Roll = (sides: number) => number;

function dice(seed: number): Roll {
  return (sides) => (seed = seed * 48271 % 2147483647) % sides;
}

/** Each gives the references, as pairs of indexes, that the object at an index brings. */
const SHAPES: Record<string, (i: number, size: number, roll: Roll) => [number, number][]> = {
  "a doubly linked ring": (i, size) => [[i, (i + 1) % size], [(i + 1) % size, i]],
  "a tree with parent links": (i) => [[i, i >> 1], [i >> 1, i]],
  "a star": (i) => [[0, i], [i, 0]],
  "a random graph": (i, size, roll) => [[i, roll(size)], [roll(size), i], [i, i]],
  "a chain of rings": (i, size) => [[i, i % 100 === 99 ? i - 99 : i], [i, (i + 1) % size || i]],
};

for (const [shape, edgesOf] of Object.entries(SHAPES)) {
  Deno.test(`${shape} is freed within two passes, however it is touched`, () => {
    const roll = dice(7);
    for (const way of ["pin", "live list", "young list", "young garbage", "listing"]) {
      for (const [period, hits] of [[1, 1], [1, 60], [23, 3]] as const) {
        const { gc } = quietGc("3.14");
        const { heap } = gc;
        const size = 600 + 100 * roll(6);
        const [cache, live] = [heap.weakValueDict(), heap.list()];
        const lists = Array.from({ length: size }, () => heap.list());
        lists.forEach((list, i) => {
          cache.set(i, list);
          for (const [from, to] of edgesOf(i, size, roll)) lists[from]!.append(lists[to]!);
        });
        gc.collect();
        for (let i = roll(250); i > 0; i--) gc.collect(1);
        for (const list of lists) list.decref();

        for (let count = 0; cache.size > 0; count++) {
          assert.ok(count < MAX_INCREMENTS, `${way}: ${hits} hits in ${period} increments`);
          if (count % period === 0) {
            const found = Array.from({ length: hits }, () => cache.get(roll(size)) as List);
            if (way === "pin") found.forEach((list) => list?.incref().decref());
            if (way === "live list") found.forEach((list) => (live.append(list), live.delete(0)));
            if (way === "young list") heap.list(found).decref();
            if (way === "young garbage") dropCycle(heap, ...found);
            if (way === "listing") heap.list(gc.get_objects().slice(roll(size))).decref();
          }
          gc.collect(1);
        }
        heap.verify();
      }
    }
  });
}

const SIZE = 10_000;

/** Each builds a live structure that only `holder` holds, and returns a step that changes it. */
const MOVERS: Record<string, (gc: Gc<"3.14">, holder: List<List>, roll: Roll) => () => void> = {
  "a queue"({ heap }, holder) {
    using first = heap.list();
    holder.append(first);
    holder.append(first);
    const push = () => {
      using node = heap.list();
      holder.get(1).append(node);
      holder.set(1, node);
    };
    for (let i = 0; i < SIZE; i++) push();
    return () => (push(), holder.set(0, holder.get(0).get(0) as List));
  },
  "a ring in order of use"({ heap }, holder, roll) {
    const nodes = Array.from({ length: SIZE }, () => heap.list([null, null]) as List);
    const link = (a: List, b: List) => (a.set(1, b), b.set(0, a));
    nodes.forEach((node, i) => link(nodes.at(i - 1)!, node));
    holder.append(nodes[0]!);
    for (const node of nodes) node.decref();
    return () => {
      using node = nodes[roll(SIZE)]!.incref();
      const head = holder.get(0);
      if (node === head) return;
      link(node.get(0) as List, node.get(1) as List);
      link(head.get(0) as List, node);
      link(node, head);
      holder.set(0, node);
    };
  },
  "a splay tree with parent links"({ heap }, holder, roll) {
    const PARENT = 2;
    const nodes = Array.from({ length: SIZE }, () => heap.list([null, null, null]) as List);
    const attach = (parent: List | null, side: number, child: List | null) => {
      (parent ?? holder as List).set(parent ? side : 0, child);
      child?.set(PARENT, parent);
    };
    const parentOf = (node: List) => node.get(PARENT) as List | null;
    const sideOf = (node: List) => parentOf(node)?.get(1) === node ? 1 : 0;
    const rotateUp = (node: List) => {
      using parent = parentOf(node)!.incref();
      const side = sideOf(node);
      attach(parentOf(parent), sideOf(parent), node);
      attach(parent, side, node.get(1 - side) as List | null);
      attach(node, 1 - side, parent);
    };
    holder.append(nodes[0]!);
    nodes.forEach((node, i) => i > 0 && attach(nodes[(i - 1) >> 1]!, i % 2, node));
    for (const node of nodes) node.decref();
    return () => {
      // Few nodes are in use, so large subtrees that nothing touches keep changing parents.
      using node = nodes[roll(30)]!.incref();
      for (let parent; (parent = parentOf(node)); rotateUp(node)) {
        if (parentOf(parent)) rotateUp(sideOf(parent) === sideOf(node) ? parent : node);
      }
    };
  },
  "a tree whose large subtrees change parents"({ heap }, holder, roll) {
    const subtree = (size: number, parent: List): List => {
      const node = heap.list([parent]) as List;
      for (let i = 0; size > 1 && i < 2; i++) {
        using child = subtree(size >> 1, node);
        node.append(child);
      }
      return node;
    };
    for (let i = 0; i < 3; i++) {
      using parent = heap.list() as List;
      using child = subtree(SIZE / 4, parent);
      parent.append(child);
      holder.append(parent);
    }
    return () => {
      const [a, b] = [holder.get(roll(3)), holder.get(roll(3))];
      using ofA = (a.get(0) as List).incref();
      const ofB = b.get(0) as List;
      a.set(0, ofB), ofB.set(0, a);
      b.set(0, ofA), ofA.set(0, b);
    };
  },
};

for (const [name, build] of Object.entries(MOVERS)) {
  Deno.test(`increments stay small on ${name}`, () => {
    for (const [rate, isFrozen] of [[1, false], [20, false], [20, true]] as const) {
      const { gc } = quietGc("3.14");
      const { heap } = gc;
      // With a host about, a pin is no proof of a root, and a frozen holder is never read.
      if (isFrozen) new Host(heap);
      const holder = heap.list<List>();
      if (isFrozen) gc.freeze();
      const step = build(gc, holder, dice(rate));
      const start = heap.collectionWork;
      gc.collect();
      const whole = heap.collectionWork - start;
      for (let count = 0; count < 2 * MAX_INCREMENTS; count++) {
        for (let i = 0; i < rate; i++) step();
        const before = heap.collectionWork;
        gc.collect(1);
        const share = (heap.collectionWork - before) / whole;
        assert.ok(share < 0.1, `${share} in increment ${count}, rate ${rate}, frozen ${isFrozen}`);
      }
    }
  });
}
