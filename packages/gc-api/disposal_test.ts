import assert from "node:assert/strict";
import { type Box, type Heap, profiles, UseAfterFreeError } from "./mod.ts";
import { dropCycle, Host, quietGc } from "./testing/fixtures.ts";

/** Box 0 holds box 1, and so on. The caller owns box 0. */
function chain(heap: Heap, length: number, dispose: (i: number) => void): Box<number>[] {
  const boxes = Array.from({ length }, (_, i) => heap.box(i, { dispose }));
  for (let i = 1; i < length; i++) {
    boxes[i - 1]!.hold(boxes[i]!);
    boxes[i]!.decref();
  }
  return boxes;
}

function abandon(box: Box): void {
  dropCycle(box.heap, box);
  box.decref();
}

for (const profile of profiles) {
  Deno.test(`${profile}: a deep chain of boxes goes from its head, however it ends`, () => {
    const { gc, errors } = quietGc(profile);
    const endings = [
      (head: Box) => head.decref(),
      (head: Box) => (abandon(head), gc.collect()),
      (head: Box) => (gc.heap.disposeBoxes(), head.decref()),
    ];
    for (const end of endings) {
      let next = 0;
      end(chain(gc.heap, 20_000, (i) => assert.equal(i, next++))[0]!);
      assert.deepEqual([next, gc.heap.size, errors], [20_000, 0, []]);
    }
  });

  Deno.test(`${profile}: a dispose that throws is reported, and the rest still run`, () => {
    const { gc, errors } = quietGc(profile);
    const fail = (i: number) => {
      throw i;
    };
    chain(gc.heap, 2, fail)[0]!.decref();
    abandon(chain(gc.heap, 2, fail)[0]!);
    gc.collect();
    using _kept = chain(gc.heap, 2, fail)[0]!;
    gc.heap.disposeBoxes();
    assert.deepEqual(errors, [0, 1, 0, 1, 0, 1]);
  });

  for (const moves of [false, true]) {
    Deno.test(`${profile}: a box that a dispose ${moves ? "moves" : "adds"} to a live list is spared`, () => {
      const { gc, errors } = quietGc(profile);
      const disposed: number[] = [];
      using rescued = gc.heap.list();
      const boxes = chain(gc.heap, 3, (i) => {
        disposed.push(i);
        if (i > 0) return;
        rescued.append(boxes[1]);
        if (moves) boxes[0]!.drop(boxes[1]!);
      });
      abandon(boxes[0]!);
      gc.collect();
      assert.deepEqual([disposed, boxes[1]!.value, boxes[2]!.value], [[0], 1, 2]);
      rescued.clear();
      gc.collect();
      assert.deepEqual([disposed, errors, gc.heap.size], [[0, 1, 2], [], 1]);
    });
  }
}

Deno.test("a box that its own dispose resurrects has no value, and is not disposed of again", () => {
  const { gc } = quietGc("3.12");
  let calls = 0;
  const box: Box = gc.heap.box(0, { dispose: () => (calls++, box.incref()) });
  box.hold(box).decref();
  gc.collect();
  assert.throws(() => box.value, UseAfterFreeError);
  box.decref();
  gc.collect();
  assert.deepEqual([calls, gc.heap.size], [1, 0]);
});

Deno.test("disposes that only borrow the garbage do not each have it looked at again", () => {
  const { gc } = quietGc("3.12");
  let looks = 0;
  const boxes = chain(gc.heap, 500, () => boxes.at(-1)!.incref().decref());
  {
    using spy = Object.assign(new Host(gc.heap), { traverse: () => looks++ });
    boxes[0]!.hold(spy);
  }
  abandon(boxes[0]!);
  gc.collect();
  assert.equal(gc.heap.size, 0);
  assert.ok(looks < 50, `${looks} looks`);
});

Deno.test("DEBUG_SAVEALL keeps boxes whole", () => {
  const { gc } = quietGc("3.12");
  const disposed: number[] = [];
  const [head] = chain(gc.heap, 2, (i) => disposed.push(i));
  abandon(head!);
  gc.set_debug(gc.DEBUG_SAVEALL);
  gc.collect();
  assert.deepEqual([disposed, head!.value], [[], 0]);
  gc.heap.disposeBoxes();
  assert.deepEqual(disposed, [0, 1]);
});

Deno.test("disposeBoxes runs the garbage's finalizers first, and takes the boxes that it causes", () => {
  const { gc: { heap }, errors } = quietGc("3.12");
  const log: string[] = [];
  const dispose = (name: string) => log.push(name);
  const box = heap.box("first", {
    dispose: (name) => (dispose(name), heap.box("late", { dispose })),
  });
  {
    using user = heap.defineClass("User", { finalize: () => log.push(`used ${box.value}`) })
      .create();
    dropCycle(heap, user);
  }
  heap.disposeBoxes();
  assert.deepEqual([log, errors], [["used first", "first", "late"], []]);
});
