import assert from "node:assert/strict";
import { graphOf } from "../snapshot/snapshot.ts";
import { Sketch, times } from "../testing/sketch.ts";
import { findingsIn } from "./findings.ts";
import type { Moment } from "./moments.ts";
import { summarise } from "./summary.ts";

const STEPS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
/** Steps 1 and 2 are the start-up. */
const SPAN = 6;

interface Extras {
  resident?: number;
  sample?: { blocks?: number; interned?: number };
}

function findingsOf(draw: (sketch: Sketch, step: number) => Extras | void) {
  const moments = STEPS.map((step) => {
    const sketch = new Sketch();
    const { resident, sample } = draw(sketch, step) ?? {};
    return { time: step, sample, summary: summarise(graphOf(sketch.snapshot(resident))) } as Moment;
  });
  return findingsIn(moments, { limit: 10, isCollecting: true });
}

function leaksOf(draw: (sketch: Sketch, step: number) => Extras | void) {
  return findingsOf(draw).leaks.map(({ kind, pattern, cause, place, bytes }) => [
    kind,
    pattern ?? cause ?? place,
    bytes,
  ]);
}

function fill(sketch: Sketch, list: number, count: number, type = "bytes", size = 5000) {
  times(count, () => sketch.append(list, sketch.add(type, size)));
}

Deno.test("a small leak is named beside a large sawtooth, and the rows add up", () => {
  const { leaks, rising, objectGrowth, otherGrowth } = findingsOf((sketch, step) => {
    fill(sketch, sketch.global("BATCH", "list"), 1000 * (step % 2));
    fill(sketch, sketch.global("LOG", "list", 80 * step), 10 * step);
    sketch.global("SMALL", "bytearray", 100 * step);
  });
  assert.deepEqual(leaks.map(({ pattern, count }) => [pattern, count]), [["__main__.LOG[*]", 60]]);
  assert.deepEqual([rising, objectGrowth, otherGrowth], [[], SPAN * 50_180, SPAN * 100]);
});

Deno.test("a path keeps a repeated step, and a linked list is one holder", () => {
  const leaks = leaksOf((sketch, step) => {
    const cache = sketch.link(sketch.global("app", "Box"), "cache", sketch.add("Box"));
    fill(sketch, sketch.link(cache, "cache", sketch.add("list")), 20 * step);
    let node = sketch.global("NEWEST", "Node", 1000);
    times(30 * step, () => node = sketch.link(node, "before", sketch.add("Node", 1000)));
  });
  assert.deepEqual(leaks, [
    ["held", "__main__.app.cache.cache[*]", SPAN * 100_000],
    ["held", "__main__.NEWEST.before", SPAN * 30_000],
  ]);
});

Deno.test("the user's module or variable is preferred to a shorter path through a library", () => {
  const leaks = leaksOf((sketch, step) => {
    const library = sketch.add("module", 0, { rootName: "lib", place: "/x/site-packages/lib.py" });
    const [handlers, pool] = ["handlers", "pool"].map((name) =>
      sketch.link(library, name, sketch.add("list"), "global")
    );
    const logger = sketch.link(sketch.global("app", "App"), "logger", sketch.add("Logger"));
    fill(sketch, sketch.link(logger, "handlers", handlers!), 20 * step);
    const frame = sketch.add("frame", 0, { rootName: "main", place: "/srv/app.py:3" });
    const client = sketch.link(frame, "main:client", sketch.add("Client"), "variable");
    fill(sketch, sketch.link(client, "pool", pool!), 10 * step);
  });
  assert.deepEqual(leaks.map(([, pattern]) => pattern), [
    "__main__.app.logger.handlers[*]",
    "main:client.pool[*]",
  ]);
});

Deno.test("a variable that comes and goes does not take a holder's objects", () => {
  const leaks = leaksOf((sketch, step) => {
    const [thread, outer] = ["thread", "frame"].map((type) =>
      sketch.add(type, 0, { rootName: type, name: "main", place: "app.py:1" })
    );
    sketch.link(thread!, "", outer!, "hidden");
    const state = sketch.link(outer!, "main:state", sketch.add("State"), "variable");
    const items = sketch.link(state, "items", sketch.add("list"));
    fill(sketch, items, 10 * step);
    if (step % 2 === 0) return;
    const inner = sketch.link(thread!, "", sketch.add("frame", 0, { rootName: "add" }), "hidden");
    sketch.link(inner, "add:items", items, "variable");
  });
  assert.deepEqual(leaks, [["held", "main:state.items[*]", SPAN * 50_000]]);
});

Deno.test("threads that never end are one finding, with their variables and their number", () => {
  const { leaks } = findingsOf((sketch, step) =>
    times(10 * step, () => {
      const thread = sketch.add("thread", 0, {
        rootName: "thread",
        name: "serve",
        place: "a.py:7",
      });
      const frame = sketch.link(
        thread,
        "",
        sketch.add("frame", 0, { rootName: "serve" }),
        "hidden",
      );
      sketch.link(frame, "serve:body", sketch.add("bytes", 5000), "variable");
    })
  );
  assert.deepEqual(
    leaks.map(({ kind, place, waiting, bytes }) => [kind, place, waiting, bytes]),
    [["threads", "serve, a.py:7", 90, SPAN * 50_000]],
  );
});

Deno.test("native memory is laid to the holder of a library's objects that rises in step", () => {
  const leaks = leaksOf((sketch, step) => {
    fill(sketch, sketch.global("NUMBERS", "list"), 10 * step, "int", 28);
    fill(sketch, sketch.global("FIXED", "list"), 50, "ssl.SSLContext", 50);
    fill(sketch, sketch.global("CLIENTS", "list"), 10 * step, "ssl.SSLContext", 50);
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

Deno.test("the line that is given is the one whose allocations grow", () => {
  const [leak] = findingsOf((sketch, step) => {
    const list = sketch.global("ROWS", "list");
    times(500, () => sketch.append(list, sketch.add("bytes", 5000, { allocatedAt: "load.py:1" })));
    times(
      step * 5,
      () => sketch.append(list, sketch.add("bytes", 5000, { allocatedAt: "a.py:2" })),
    );
  }).leaks;
  assert.equal(leak!.allocatedAt, "a.py:2");
});
