import assert from "node:assert/strict";
import fc from "fast-check";
import { diff, why } from "../mod.ts";
import { FakeHeap, times } from "../testing/fake_heap.ts";

/**
 * Builds a global and a chain of attributes, each given as `name:Type` and held in a `__dict__`.
 */
function chain(heap: FakeHeap, first: string, ...rest: string[]): number {
  const [name, type] = first.split(":");
  return rest.reduce((owner, step) => {
    const [name, type] = step.split(":");
    return heap.link(heap.link(owner, "", heap.add("dict"), "namespace"), name!, heap.add(type!));
  }, heap.global(name!, type!));
}

/** Returns the patterns that `why` and `diff` give for a growing list at the end of the chain. */
function printed(first: string, ...rest: string[]): string[] {
  const [before, after] = [1, 50].map((items) => {
    const heap = new FakeHeap();
    const list = chain(heap, first, ...rest);
    times(items, () => heap.append(list, heap.add("Item", 100)));
    return heap.snapshot();
  });
  return [...why(after!, { type: "Item" }).holders, ...diff(before!, after!).holders]
    .map(({ pattern }) => pattern);
}

Deno.test("a repeated attribute is printed each time it occurs", () => {
  for (
    const [steps, expected] of [
      ["app:Box cache:Box cache:list", "app.cache.cache[*]"],
      ["app:App cache:Cache cache:list", "app.cache.cache[*]"],
      ["app:Box data:Box inner:Box data:list", "app.data.inner.data[*]"],
      ["head:Node next:Node next:Node next:Node log:list", "head.next.next.next.log[*]"],
      ["tree:Node left:Node right:Node left:Node log:list", "tree.left.right.left.log[*]"],
    ]
  ) {
    const [first, ...rest] = steps!.split(" ");
    assert.deepEqual(printed(first!, ...rest), [`__main__.${expected}`, `__main__.${expected}`]);
  }
});

Deno.test("a path that is too deep is truncated to a real prefix", () => {
  const steps = [..."aaabcdefghijk"].map((name) => `${name}:Node`);
  assert.deepEqual(printed("head:Node", ...steps, "log:list"), [
    "__main__.head.a.a.a.b.c.d.e.f.g.h…",
    "__main__.head.a.a.a.b.c.d.e.f.g.h",
  ]);
});

Deno.test("a linked list is one pattern, and a buffer that moves along it is not growth", () => {
  const list = (length: number) => {
    const heap = new FakeHeap();
    const tail = chain(heap, "head:Node", ...Array<string>(length).fill("next:Node"));
    heap.link(tail, "buffer", heap.add("bytes", 100_000));
    return heap.snapshot();
  };
  assert.deepEqual(
    why(list(500), { type: "Node" }).holders.map(({ pattern, count }) => [pattern, count]),
    [["__main__.head.next", 500], ["__main__.head", 1]],
  );
  const { holders } = diff(list(3), list(500));
  assert.deepEqual(holders.map(({ pattern, size }) => [pattern, size]), [[
    "__main__.head.next",
    0,
  ]]);
});

Deno.test("every pattern that is printed is the path of an object", () => {
  const step = fc.tuple(fc.nat(2), fc.constantFrom(".a", ".b", "[*]"), fc.constantFrom("A", "B"));
  fc.assert(
    fc.property(fc.array(step, { minLength: 5, maxLength: 14 }), (steps) => {
      const heap = new FakeHeap();
      const objects = [{ node: heap.global("root", "A"), path: "__main__.root" }];
      const before = heap.snapshot();
      for (const [back, text, type] of steps) {
        const { node, path } = objects.at(-1 - back % objects.length)!;
        const added = heap.add(type, 10_000);
        if (text === "[*]") heap.append(node, added);
        else heap.link(node, text.slice(1), added);
        objects.push({ node: added, path: path + text });
      }
      const after = heap.snapshot();
      const { holders, grown } = diff(before, after);
      const all = [...holders, ...grown.flatMap((each) => each.holders)];
      all.push(...why(after, { type: "A" }).holders);
      const patterns = [
        ...all.map((each) => each.pattern),
        ...holders.map((each) => each.mostlyIn),
      ];
      for (const pattern of patterns.filter((each) => each !== undefined)) {
        assert.ok(objects.some(({ path }) => path === pattern.replace(/…$/, "")), pattern);
      }
    }),
    { seed: 20, numRuns: 300 },
  );
});
