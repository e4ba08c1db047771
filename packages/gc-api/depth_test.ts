// `deno task test:soak` runs these at ten times the size.

import assert from "node:assert/strict";
import type { GcObject, Heap, Instance } from "./mod.ts";
import { Host, quietGc } from "./testing/fixtures.ts";

const SCALE = Deno.env.get("SOAK") ? 10 : 1;

type Link = (next: GcObject) => GcObject;

function chain(length: number, tail: GcObject, links: Link[]): GcObject {
  let head = tail;
  for (let i = 1; i < length; i++) {
    using next = head;
    head = links[i % links.length]!(next);
  }
  return head;
}

function linksOn(heap: Heap, finalize: () => void): Record<string, Link> {
  class Finalized extends Host {
    override finalize = finalize;
  }
  const holding = (instance: Instance, next: GcObject) => (instance.set("next", next), instance);
  const hosting = (host: Host, next: GcObject) => (host.hold(next), host);
  const Slotted = heap.defineClass("Slotted", { slots: ["next"], finalize });
  const Free = heap.defineClass("Free", { finalize });
  return {
    list: (next) => heap.list([next]),
    tuple: (next) => heap.tuple([next]),
    set: (next) => heap.set([next]),
    dictValue: (next) => heap.dict([[0, next]]),
    dictKey: (next) => heap.dict([[next, 0]]),
    slots: (next) => holding(Slotted.create(), next),
    attributes: (next) => holding(Free.create(), next),
    host: (next) => hosting(new Finalized(heap), next),
  };
}

for (const isRing of [false, true]) {
  const shape = isRing ? "ring" : "chain";

  Deno.test(`a ${shape} of ${SCALE},000,000 is freed`, () => {
    const { gc } = quietGc("3.12");
    const tail = gc.heap.list();
    const head = chain(SCALE * 1e6, tail, [(next) => gc.heap.list([next])]);
    if (isRing) tail.append(head);
    head.decref();
    assert.deepEqual(
      [gc.heap.size, gc.collect(), gc.heap.size],
      isRing ? [SCALE * 1e6, SCALE * 1e6, 0] : [0, 0, 0],
    );
  });

  Deno.test(`a deep ${shape} of each kind, and of all in turn, is freed with its finalizers`, () => {
    const length = SCALE * 40_000 + 1;
    const { gc, errors } = quietGc("3.8");
    let finalized = 0;
    const links = linksOn(gc.heap, () => finalized++);
    for (const kinds of [...Object.values(links).map((link) => [link]), Object.values(links)]) {
      const tail = gc.heap.list();
      const head = chain(length, tail, kinds);
      if (isRing) tail.append(head);
      head.decref();
      gc.collect();
      assert.deepEqual([gc.heap.size, errors], [0, []]);
    }
    assert.equal(finalized, (length - 1) * (3 + 3 / 8));
  });
}

Deno.test("a chain in which each finalizer releases the next is freed", () => {
  const { gc, errors } = quietGc("3.12");
  const Link = gc.heap.defineClass("Link", { finalize: () => links.pop()?.decref() });
  const links = Array.from({ length: SCALE * 100_000 }, () => Link.create());
  links.pop()!.decref();
  assert.deepEqual([gc.heap.size, errors], [0, []]);
});
