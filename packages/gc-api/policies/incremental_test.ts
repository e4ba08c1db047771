import assert from "node:assert/strict";
import fc from "fast-check";
import type { Gc, GcObject, List, Value } from "../mod.ts";
import { dropCycle, Host, quietGc } from "../testing/fixtures.ts";

/** The documented bound: two passes, at the default threshold 1. */
const MAX_INCREMENTS = 700;

function incrementsUntil(
  gc: Gc<"3.13">,
  isDone: () => boolean,
  between = (_: number) => {},
): number {
  let count = 0;
  for (; !isDone(); count++) {
    assert.ok(count < MAX_INCREMENTS, "garbage is left");
    between(count);
    gc.collect(1);
  }
  return count;
}

/** Old host objects that count their visitors. `visited()` says how many since its last call. */
function countedHosts(gc: Gc<"3.13">, count: number, wire: (hosts: Host[], i: number) => void) {
  const seen = new Set<Host>();
  class Counted extends Host {
    override traverse(visit: (value: Value) => void) {
      seen.add(this);
      super.traverse(visit);
    }
  }
  const hosts = Array.from({ length: count }, () => new Counted(gc.heap));
  hosts.forEach((_, i) => wire(hosts, i));
  gc.collect();
  const visited = () => [seen.size, seen.clear()][0]!;
  visited();
  return { hosts, visited };
}

function asTree(hosts: Host[], i: number): void {
  if (i === 0) return;
  hosts[(i - 1) >> 1]!.hold(hosts[i]!);
  hosts[i]!.hold(hosts[(i - 1) >> 1]!);
  hosts[i]!.decref();
}

Deno.test("there are two generations, and threshold 2 is ignored", () => {
  const { gc } = quietGc("3.13");
  using old = gc.heap.list();
  gc.collect(0);
  using young = gc.heap.list();
  gc.set_threshold(5, 6, 7);
  assert.deepEqual([0, 1, 2].map((g) => gc.get_objects(g).map(String)), [[`${young}`], [], [
    `${old}`,
  ]]);
  assert.deepEqual(gc.get_threshold(), [5, 6, 0]);
});

Deno.test("an automatic collection is an increment", () => {
  const { gc } = quietGc("3.13");
  gc.enable();
  for (let i = 0; i < 2001; i++) dropCycle(gc.heap);
  assert.deepEqual(gc.get_stats().map((each) => [each.collections, each.collected]), [[0, 0], [
    1,
    2000,
  ], [0, 0]]);
});

Deno.test("an increment visits a share of the old that is inverse to threshold 1", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1000, max: 5000 }),
      fc.integer({ min: 1, max: 40 }),
      (size, threshold1) => {
        const { gc } = quietGc("3.13");
        const { hosts, visited } = countedHosts(gc, size, (hosts, i) => hosts[i]!.hold(hosts[i]!));
        for (const host of hosts) host.decref();
        gc.set_threshold(2000, threshold1);
        assert.deepEqual([gc.collect(0), visited()], [0, 0]);
        for (let i = 0; i < 5; i++) {
          const [collected, share] = [gc.collect(1), size / (10 * threshold1)];
          assert.ok(collected >= share && collected <= share + 1, `${collected} for ${share}`);
          assert.equal(visited(), collected);
        }
      },
    ),
    { seed: 4, numRuns: 20 },
  );
});

Deno.test("no increment visits much of a large live graph, while its root loses children", () => {
  const { gc } = quietGc("3.13");
  const { hosts, visited } = countedHosts(gc, 20_000, asTree);
  const root = hosts[0]!;
  for (let i = 0; i < 500; i++) {
    using child = new Host(gc.heap);
    child.hold(root);
    root.hold(child);
  }
  gc.collect(0);
  for (let i = 0; i < 500; i++) {
    root.held.pop()!.decref();
    gc.collect(1);
    const count = visited();
    assert.ok(count <= 20_500 * 0.025, `${count} in increment ${i}`);
  }
  assert.equal(gc.heap.size, 20_000);
});

Deno.test("a cycle that spans every increment is found, whatever happens in between", () => {
  const disturbances: Record<string, (gc: Gc<"3.13">, step: number) => void> = {
    nothing() {},
    "freezing and unfreezing": (gc) => (gc.freeze(), gc.unfreeze()),
    "increments while frozen": (
      gc,
    ) => (gc.freeze(), gc.heap.list(), gc.collect(1), gc.freeze(), gc.unfreeze()),
    "full collections while frozen": (gc) => (gc.freeze(), gc.collect(), gc.unfreeze()),
    "growth": (gc) => (Array.from({ length: 100 }, () => gc.heap.list()), gc.collect(0)),
    "holding everything for a moment": (gc) => gc.heap.list(gc.get_objects()).decref(),
    "young garbage that holds everything": (gc) =>
      dropCycle(gc.heap, ...gc.get_objects(2).slice(0, 50)),
  };
  for (const [name, disturb] of Object.entries(disturbances)) {
    const { gc } = quietGc("3.13");
    const ring = Array.from({ length: 2000 }, () => gc.heap.list());
    ring.forEach((list, i) => list.append(ring.at(i - 1)));
    gc.collect();
    for (const list of ring) list.decref();
    const count = incrementsUntil(gc, () => ring[0]!.refcount === 0, (step) => disturb(gc, step));
    assert.ok(count > 1, name);
  }
});

Deno.test("a large cycle is freed though the program keeps taking it from a weakref", () => {
  const { gc } = quietGc("3.13");
  const ring = Array.from({ length: 2000 }, () => gc.heap.list());
  ring.forEach((list, i) => list.append(ring.at(i - 1)));
  using weakref = gc.heap.weakref(ring[7]!);
  gc.collect();
  for (const list of ring) list.decref();
  incrementsUntil(gc, () => !weakref.deref(), () => weakref.deref()?.incref().decref());
  assert.equal(gc.heap.size, 1);
});

Deno.test("one huge container, and a graph whose only root keeps moving, are read in pieces", () => {
  const { gc } = quietGc("3.13");
  const ring = Array.from({ length: 20_000 }, () => gc.heap.list<List>());
  ring.forEach((list, i) => list.append(ring.at(i - 1)!));
  using _huge = gc.heap.list(Array(200_000).fill(gc.heap.list()));
  let root = ring.pop()!;
  for (const list of ring) list.decref();
  gc.collect();
  const whole = gc.heap.collectionWork;
  for (let i = 0; i < 2000; i++) {
    for (let step = 0; step < 97; step++) {
      using last = root;
      root = last.get(0).incref() as List<List>;
    }
    const before = gc.heap.collectionWork;
    gc.collect(1);
    assert.ok(gc.heap.collectionWork - before < whole / 20, `increment ${i}`);
  }
});

Deno.test("a chain of dead cycles goes in one pass, in small pieces, in either order", () => {
  for (const direction of [-1, 1]) {
    const { gc } = quietGc("3.13");
    const rings = Array.from({ length: 100 }, () => {
      const ring = Array.from({ length: 200 }, () => gc.heap.list());
      ring.forEach((list, i) => list.append(ring.at(i - 1)));
      return ring;
    });
    rings.forEach((ring, i) => ring[0]!.append(rings[i + direction]?.[0]));
    gc.collect();
    for (const list of rings.flat()) list.decref();
    let most = 0;
    gc.callbacks.push((_, { collected }) => most = Math.max(most, collected));
    assert.ok(incrementsUntil(gc, () => gc.heap.size === 0) <= MAX_INCREMENTS / 2);
    if (direction === -1) assert.ok(most <= 400, `${most} at once`);
  }
});

Deno.test("in random programs, increments free all garbage and nothing else", () => {
  const step = fc.tuple(
    fc.constantFrom("link", "link", "unlink", "new", "young", "thaw"),
    fc.nat(),
    fc.nat(),
  );
  const programs = fc.record({
    size: fc.integer({ min: 50, max: 600 }),
    wiring: fc.array(fc.nat(), { minLength: 7, maxLength: 50 }),
    headStart: fc.nat(200),
    steps: fc.array(step, { minLength: 1, maxLength: 30 }),
  });
  fc.assert(
    fc.property(programs, ({ size, wiring, headStart, steps }) => {
      const { gc, errors } = quietGc("3.13");
      const lists = Array.from({ length: size }, () => gc.heap.list<List>());
      lists.forEach((list, i) => {
        const n = wiring[i % wiring.length]!;
        list.append(lists[(i + 1 + n % 3) % size]!);
        if (n % 2) list.append(lists[(i * 7 + n) % size]!);
      });
      const root = gc.heap.list<List>([gc.heap.list()]);
      for (let i = 0; i < headStart; i++) gc.collect(1);
      root.append(lists[0]!);
      for (const list of lists) list.decref();
      if (headStart % 2) root.delete(-1);

      const reachable = () => {
        const found = new Set<List>([root]);
        for (const list of found) for (const item of list) found.add(item as List);
        return [...found];
      };
      const atStart = new Set<GcObject>(reachable());
      const garbage = lists.filter((list) => !atStart.has(list));
      incrementsUntil(gc, () => garbage.every((list) => list.refcount === 0), (count) => {
        gc.callbacks.length = 0;
        const [op, a, b] = steps[count % steps.length]!;
        const live = reachable();
        const from = live[(a + count) % live.length]!;
        if (op === "link") from.append(live[(b + count) % live.length]!);
        if (op === "unlink" && from.size > 0) from.delete(b % from.size);
        if (op === "new") from.append(gc.heap.list([from])), (from.get(-1) as List).decref();
        if (op === "young") gc.collect(0);
        if (op === "thaw") gc.freeze(), gc.unfreeze();
        const sizes = () => reachable().map((list) => list.size);
        const before = sizes();
        gc.callbacks[0] = () => assert.deepEqual(sizes(), before);
      });
      assert.deepEqual(errors, []);
      gc.heap.verify();
    }),
    { seed: 5, numRuns: 40 },
  );
});
