import assert from "node:assert/strict";
import { createGc, type Gc, type GcObject, profiles } from "../mod.ts";

const MEGABYTE = 2 ** 20;

/** The most boxes that ever wait, of a thousand that are each left in a cycle. */
function mostWaiting({ heap }: Gc, weight: number): number {
  let [waiting, most] = [0, 0];
  for (let i = 0; i < 1000; i++) {
    using box = heap.box(null, { weight, dispose: () => waiting-- });
    box.hold(box);
    most = Math.max(most, ++waiting);
  }
  return most;
}

for (const profile of ["3.12", "3.13"] as const) {
  Deno.test(`${profile}: few heavy boxes wait in dead cycles, also beside a large live heap`, () => {
    const [light, heavy] = [0, MEGABYTE].map((weight) => {
      const gc = createGc(profile);
      using live = gc.heap.list();
      for (let i = 0; i < 30_000; i++) {
        using item = gc.heap.list();
        live.append(item);
      }
      gc.collect();
      return mostWaiting(gc, weight);
    });
    assert.ok(light! > 500 && heavy! < 20, `${light} light boxes waited, and ${heavy} heavy ones`);
  });
}

for (const profile of profiles) {
  Deno.test(`${profile}: no weight starts a collection while they are switched off`, () => {
    for (const switchOff of [(gc: Gc) => gc.disable(), (gc: Gc) => gc.set_threshold(0)]) {
      const gc = createGc(profile);
      switchOff(gc);
      assert.equal(mostWaiting(gc, Number.MAX_VALUE), 1000);
    }
  });

  Deno.test(`${profile}: boxes without weight are collected when lists would be`, () => {
    const sizes = (makeCycle: (gc: Gc) => GcObject) => {
      const gc = createGc(profile);
      gc.set_threshold(20, 3, 3);
      return Array.from({ length: 3000 }, (_, i) => {
        const cycle = makeCycle(gc);
        if (i % 7 > 0) cycle.decref();
        return gc.heap.size;
      });
    };
    const ofLists = sizes(({ heap }) => {
      const list = heap.list();
      list.append(list);
      return list;
    });
    const ofBoxes = sizes(({ heap }) => {
      const box = heap.box(null, { dispose: () => {} });
      return box.hold(box);
    });
    assert.deepEqual(ofBoxes, ofLists);
    assert.ok(ofBoxes.at(-1)! < 1000);
  });
}

Deno.test("a box that dies by count takes its weight back", () => {
  const gc = createGc("3.12");
  for (let i = 0; i < 100; i++) gc.heap.box(null, { weight: 10_000 }).decref();
  assert.deepEqual(gc.get_count(), [0, 0, 0]);
});

Deno.test("a weight that is set later counts as one that is given at once", () => {
  const gc = createGc("3.12");
  let [waiting, most] = [0, 0];
  for (let i = 0; i < 1000; i++) {
    using box = gc.heap.box(null, { dispose: () => waiting-- });
    box.hold(box).weight = MEGABYTE;
    most = Math.max(most, ++waiting);
  }
  assert.ok(most < 20, `${most} heavy boxes waited`);
});

Deno.test("weight that is taken off again brings on no collection", () => {
  const gc = createGc("3.12");
  using buffer = gc.heap.box(null);
  buffer.weight = 50_000;
  assert.equal(gc.get_count()[0], 501);
  buffer.weight = 0;
  assert.equal(gc.get_count()[0], 1);
});
