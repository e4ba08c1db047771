import assert from "node:assert/strict";
import { diff, top } from "../mod.ts";
import { asPlainText, diffSection } from "../pictures/sections.ts";
import { FakeHeap, times } from "../testing/fake_heap.ts";

type Program = (heap: FakeHeap, n: number) => void;

function run(program: Program, n: number, resident?: number) {
  const heap = new FakeHeap();
  program(heap, n);
  return heap.snapshot(resident);
}

const growth = (program: Program, from = 2, to = 102) => diff(run(program, from), run(program, to));
const rows = (...args: Parameters<typeof growth>) =>
  growth(...args).holders.map(({ pattern, count, size }) => [pattern, count, size]);

const items: Program = (heap, n) => {
  const list = heap.global("ITEMS", "list");
  times(n, () => heap.append(list, heap.add("object", 16)));
};

Deno.test("a container's items and everything they hold form one row, with mostlyIn", () => {
  const { holders } = growth((heap, n) => {
    const figures = heap.global("FIGURES", "list", 8 * n);
    times(n, () => {
      const figure = heap.append(figures, heap.add("Figure", 10));
      times(50, (i) => heap.link(figure, `part${i}`, heap.add(`Part${i}`, 1)));
      heap.link(figure, "pixels", heap.add("bytes", 1000, { allocatedAt: "draw.py:7" }));
    });
  });
  assert.deepEqual(holders, [{
    pattern: "__main__.FIGURES[*]",
    count: 5200,
    size: 106_800,
    types: ["Figure", "bytes", "Part0"],
    isDead: false,
    path: "__main__.FIGURES[0] -> Figure",
    mostlyIn: "__main__.FIGURES[*].pixels",
    allocatedAt: "draw.py:7",
  }]);
});

Deno.test("a dict shares one row with its keys, and a buffer that grew in place has its own", () => {
  const program: Program = (heap, n) => {
    const frame = heap.add("frame", 0, { rootName: "main" });
    const seen = heap.link(frame, "main:seen", heap.add("dict", 10 * n), "variable");
    times(n, (i) => {
      heap.link(seen, `${i}`, heap.add("str", 100), "otherKey");
      heap.link(seen, "key", heap.add("int", 30), "internal");
    });
    heap.link(frame, "main:buffer", heap.add("bytes", 100 * n), "variable");
  };
  assert.deepEqual(rows(program), [["main:seen[*]", 200, 14_000], ["main:buffer", 0, 10_000]]);
  const { grown, holders } = growth(program);
  assert.equal(holders[1]!.mostlyIn, undefined);
  assert.equal(grown.find(({ type }) => type === "bytes")!.holders[0]!.pattern, "main:buffer");
});

Deno.test("a list that gains one item is not blamed for growth inside its other items", () => {
  const [first] = rows((heap, n) => {
    const rooms = heap.global("ROOMS", "list");
    times(n > 2 ? 21 : 20, () => {
      const log = heap.link(heap.append(rooms, heap.add("Room", 10)), "log", heap.add("list"));
      times(n, () => heap.append(log, heap.add("str", 50)));
    });
  });
  assert.equal(first![0], "__main__.ROOMS[*].log[*]");
});

Deno.test("a binary tree has one row for each field of its root, not one for each path", () => {
  const tree: Program = (heap, depth) => {
    const grow = (node: number, left: number) => {
      for (const side of left ? ["left", "right"] : []) {
        grow(heap.link(node, side, heap.add("Node", 1)), left - 1);
      }
    };
    grow(heap.global("TREE", "Node", 1), depth);
  };
  const added = 2 ** 12 - 2 ** 2;
  assert.deepEqual(rows(tree, 2, 12), [["__main__.TREE.left", added, added], [
    "__main__.TREE.right",
    added,
    added,
  ]]);
});

Deno.test("growth in dead cycles is labelled as dead", () => {
  const result = growth((heap, n) =>
    times(n, () => {
      const job = heap.add("Job", 100);
      heap.link(job, "me", job);
    })
  );
  assert.deepEqual(result.holders.map(({ isDead, size }) => [isDead, size]), [[true, 10_000]]);
  assert.match(asPlainText(diffSection(result)), /\+10.0 kB +\+100 +Job +\(dead cycles\)/);
});

Deno.test("a few objects are noise, and a few dozen are not, however they are spread", () => {
  assert.deepEqual(rows(items, 2, 6), []);
  assert.deepEqual(rows(items, 2, 26), [["__main__.ITEMS[*]", 24, 384]]);
  const spread: Program = (heap, n) =>
    times(6, (i) => {
      const list = heap.global(`LIST${i}`, "list");
      times(n, () => heap.append(list, heap.add("object", 16)));
    });
  assert.deepEqual(rows(spread, 1, 7), [["__main__", 36, 576]]);
});

Deno.test("resident memory that the objects do not explain is reported as outside them", () => {
  const sized = (objects: number, resident: number) =>
    run((heap, n) => heap.global("DATA", "bytes", n), objects * 1e6, resident * 1e6);
  assert.deepEqual(
    [sized(2, 14), sized(100, 150), sized(2, 100)].map((each) =>
      top(each).resident!.isMostlyOutside
    ),
    [false, false, true],
  );
  assert.equal(diff(sized(2, 14), sized(2, 15)).resident!.isMostlyOutside, false);
  const native = diff(sized(2, 14), sized(12, 114));
  assert.deepEqual(native.resident, { size: 100e6, unexplained: 90e6, isMostlyOutside: true });
  assert.match(asPlainText(diffSection(native)), /explain 10%.*outside Python's objects/);
  assert.equal("resident" in growth(items), false);
});
