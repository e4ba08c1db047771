import assert from "node:assert/strict";
import { graphOf } from "../snapshot/snapshot.ts";
import { FakeHeap, times } from "../testing/fake_heap.ts";
import { findingsIn } from "./findings.ts";
import type { Observation } from "./observations.ts";
import { summarise } from "./summary.ts";

const STEPS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
/** Steps 1 and 2 are the start-up. */
const SPAN = 6;

interface Extras {
  resident?: number;
  sample?: { blocks?: number; interned?: number };
}

function findingsOf(draw: (heap: FakeHeap, step: number) => Extras | void) {
  const observations = STEPS.map((step) => {
    const heap = new FakeHeap();
    const { resident, sample } = draw(heap, step) ?? {};
    return {
      time: step,
      sample,
      summary: summarise(graphOf(heap.snapshot(resident))),
    } as Observation;
  });
  return findingsIn(observations, { limit: 10, isCollecting: true });
}

function leaksOf(draw: (heap: FakeHeap, step: number) => Extras | void) {
  return findingsOf(draw).leaks.map(({ kind, pattern, cause, place, bytes }) => [
    kind,
    pattern ?? cause ?? place,
    bytes,
  ]);
}

function fill(heap: FakeHeap, list: number, count: number, type = "bytes", size = 5000) {
  times(count, () => heap.append(list, heap.add(type, size)));
}

Deno.test("a small leak is found beside a large sawtooth, and the rows add up", () => {
  const { leaks, rising, objectGrowth, otherGrowth } = findingsOf((heap, step) => {
    fill(heap, heap.global("BATCH", "list"), 1000 * (step % 2));
    fill(heap, heap.global("LOG", "list", 80 * step), 10 * step);
    heap.global("SMALL", "bytearray", 100 * step);
  });
  assert.deepEqual(leaks.map(({ pattern, count }) => [pattern, count]), [["__main__.LOG[*]", 60]]);
  assert.deepEqual([rising, objectGrowth, otherGrowth], [[], SPAN * 50_180, SPAN * 100]);
});

Deno.test("a path keeps a repeated step, and a linked list is one holder", () => {
  const leaks = leaksOf((heap, step) => {
    const cache = heap.link(heap.global("app", "Box"), "cache", heap.add("Box"));
    fill(heap, heap.link(cache, "cache", heap.add("list")), 20 * step);
    let node = heap.global("NEWEST", "Node", 1000);
    times(30 * step, () => node = heap.link(node, "before", heap.add("Node", 1000)));
  });
  assert.deepEqual(leaks, [
    ["held", "__main__.app.cache.cache[*]", SPAN * 100_000],
    ["held", "__main__.NEWEST.before", SPAN * 30_000],
  ]);
});

Deno.test("the user's module or variable is preferred to a shorter path through a library", () => {
  const leaks = leaksOf((heap, step) => {
    const library = heap.add("module", 0, { rootName: "lib", place: "/x/site-packages/lib.py" });
    const [handlers, pool] = ["handlers", "pool"].map((name) =>
      heap.link(library, name, heap.add("list"), "global")
    );
    const logger = heap.link(heap.global("app", "App"), "logger", heap.add("Logger"));
    fill(heap, heap.link(logger, "handlers", handlers!), 20 * step);
    const frame = heap.add("frame", 0, { rootName: "main", place: "/srv/app.py:3" });
    const client = heap.link(frame, "main:client", heap.add("Client"), "variable");
    fill(heap, heap.link(client, "pool", pool!), 10 * step);
  });
  assert.deepEqual(leaks.map(([, pattern]) => pattern), [
    "__main__.app.logger.handlers[*]",
    "main:client.pool[*]",
  ]);
});

Deno.test("a short-lived variable does not take over a holder's objects", () => {
  const leaks = leaksOf((heap, step) => {
    const [thread, outer] = ["thread", "frame"].map((type) =>
      heap.add(type, 0, { rootName: type, name: "main", place: "app.py:1" })
    );
    heap.link(thread!, "", outer!, "hidden");
    const state = heap.link(outer!, "main:state", heap.add("State"), "variable");
    const items = heap.link(state, "items", heap.add("list"));
    fill(heap, items, 10 * step);
    if (step % 2 === 0) return;
    const inner = heap.link(thread!, "", heap.add("frame", 0, { rootName: "add" }), "hidden");
    heap.link(inner, "add:items", items, "variable");
  });
  assert.deepEqual(leaks, [["held", "main:state.items[*]", SPAN * 50_000]]);
});

Deno.test("threads that never end are one finding, with their variables and their number", () => {
  const { leaks } = findingsOf((heap, step) =>
    times(10 * step, () => {
      const details = { rootName: "thread", name: "serve", place: "a.py:7" };
      const thread = heap.add("thread", 0, details);
      const frame = heap.link(thread, "", heap.add("frame", 0, { rootName: "serve" }), "hidden");
      heap.link(frame, "serve:body", heap.add("bytes", 5000), "variable");
    })
  );
  assert.deepEqual(
    leaks.map(({ kind, place, waiting, bytes }) => [kind, place, waiting, bytes]),
    [["threads", "serve, a.py:7", 90, SPAN * 50_000]],
  );
});

Deno.test("native memory is attributed to the holder of library objects that grows with it", () => {
  const leaks = leaksOf((heap, step) => {
    fill(heap, heap.global("NUMBERS", "list"), 10 * step, "int", 28);
    fill(heap, heap.global("FIXED", "list"), 50, "ssl.SSLContext", 50);
    fill(heap, heap.global("CLIENTS", "list"), 10 * step, "ssl.SSLContext", 50);
    return { resident: step * (8e6 + 780) };
  });
  assert.deepEqual(leaks, [["outside", "__main__.CLIENTS[*]", SPAN * 8e6]]);
});

Deno.test("the allocator's counts tell interned and unowned strings from native memory", () => {
  const kindWith = (sample: (step: number) => Extras["sample"]) =>
    leaksOf((_, step) => ({ resident: 2e6 * step, sample: sample(step) })).map(([kind]) => kind);
  assert.deepEqual(kindWith(() => ({ blocks: 500, interned: 500 })), ["outside"]);
  assert.deepEqual(kindWith((step) => ({ blocks: 2e4 * step })), ["unowned"]);
  assert.deepEqual(kindWith((step) => ({ blocks: 2e4 * step, interned: 2e4 * step })), [
    "interned",
  ]);
});

Deno.test("the reported allocation site is the one that grows, not the largest", () => {
  const [leak] = findingsOf((heap, step) => {
    const list = heap.global("ROWS", "list");
    times(500, () => heap.append(list, heap.add("bytes", 5000, { allocatedAt: "load.py:1" })));
    times(
      step * 5,
      () => heap.append(list, heap.add("bytes", 5000, { allocatedAt: "a.py:2" })),
    );
  }).leaks;
  assert.equal(leak!.allocatedAt, "a.py:2");
});
