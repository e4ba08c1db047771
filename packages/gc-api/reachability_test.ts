import assert from "node:assert/strict";
import fc from "fast-check";
import {
  type Dict,
  type Gc,
  type GcObject,
  type HeapSet,
  type Instance,
  type List,
  profiles,
} from "./mod.ts";
import { Host, quietGc } from "./testing/fixtures.ts";

const KINDS = ["list", "dict", "set", "tuple", "instance", "host"] as const;

const graphs = fc.record({
  kinds: fc.array(fc.constantFrom(...KINDS), { minLength: 1, maxLength: 40, size: "max" }),
  edges: fc.array(fc.tuple(fc.nat(), fc.nat(), fc.constantFrom(0, 1, null, null, null)), {
    maxLength: 70,
    size: "max",
  }),
  roots: fc.array(fc.nat(), { maxLength: 3 }),
});

function make({ heap }: Gc, kind: typeof KINDS[number], earlier: GcObject[]): GcObject {
  if (kind === "host") return new Host(heap);
  if (kind === "instance") return heap.defineClass("Node").create();
  if (kind === "tuple") return heap.tuple(earlier);
  return kind === "list" ? heap.list() : kind === "set" ? heap.set() : heap.dict();
}

function link(kind: typeof KINDS[number], from: GcObject, to: GcObject, key: number): void {
  if (kind === "list") (from as List).append(to);
  if (kind === "dict") (from as Dict).set(key % 2 ? key : to, key % 2 ? to : key);
  if (kind === "set") (from as HeapSet).add(to);
  if (kind === "instance") (from as Instance).set(`a${key}`, to);
  if (kind === "host") (from as Host).hold(to);
}

for (const profile of profiles) {
  Deno.test(`${profile}: just the reachable objects outlive a full collection`, () => {
    fc.assert(
      fc.property(graphs, ({ kinds, edges, roots }) => {
        const { gc, errors } = quietGc(profile);
        const n = kinds.length;
        const objects: GcObject[] = [];
        const targets = kinds.map((kind, i) => kind === "tuple" && i > 0 ? [i - 1] : []);
        for (const kind of kinds) objects.push(make(gc, kind, objects.slice(-1)));
        edges.forEach(([from, to, generation], key) => {
          link(kinds[from % n]!, objects[from % n]!, objects[to % n]!, key);
          if (kinds[from % n] !== "tuple") targets[from % n]!.push(to % n);
          if (generation !== null && "get_count" in gc) gc.collect(generation);
        });
        const reachable = new Set(roots.map((root) => root % n));
        objects.forEach((object, i) => reachable.has(i) || object.decref());
        for (const i of reachable) for (const target of targets[i]!) reachable.add(target);
        const referents = () =>
          [...reachable].map((i) => {
            let count = 0;
            objects[i]!.traverse(() => count++);
            return count;
          });
        const before = referents();

        if ("get_count" in gc) { for (const generation of [0, 1]) gc.collect(generation); }
        gc.collect();
        assert.deepEqual(
          objects.map((object) => object.refcount > 0),
          kinds.map((_, i) => reachable.has(i)),
        );
        assert.deepEqual(referents(), before);
        assert.deepEqual([gc.collect(), errors], [0, []]);
        gc.heap.verify();
      }),
      { seed: 3, numRuns: 150 },
    );
  });
}
