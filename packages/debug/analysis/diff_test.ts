import assert from "node:assert/strict";
import { diff, top } from "../mod.ts";
import { asPlainText, diffSection } from "../pictures/sections.ts";
import { Sketch, times } from "../testing/sketch.ts";

type Program = (s: Sketch, n: number) => void;

function run(program: Program, n: number, resident?: number) {
  const s = new Sketch();
  program(s, n);
  return s.snapshot(resident);
}

const growth = (program: Program, from = 2, to = 102) => diff(run(program, from), run(program, to));
const rows = (...args: Parameters<typeof growth>) =>
  growth(...args).holders.map(({ pattern, count, size }) => [pattern, count, size]);

const items: Program = (s, n) => {
  const list = s.global("ITEMS", "list");
  times(n, () => s.append(list, s.add("object", 16)));
};

Deno.test("all that a container's items hold is one row, which says where the bytes are", () => {
  const { holders } = growth((s, n) => {
    const figures = s.global("FIGURES", "list", 8 * n);
    times(n, () => {
      const figure = s.append(figures, s.add("Figure", 10));
      times(50, (i) => s.link(figure, `part${i}`, s.add(`Part${i}`, 1)));
      s.link(figure, "pixels", s.add("bytes", 1000, { allocatedAt: "draw.py:7" }));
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

Deno.test("each variable is a row: a dict with its keys, and what grew in place", () => {
  const program: Program = (s, n) => {
    const frame = s.add("frame", 0, { rootName: "main" });
    const seen = s.link(frame, "main:seen", s.add("dict", 10 * n), "variable");
    times(n, (i) => {
      s.link(seen, `${i}`, s.add("str", 100), "otherKey");
      s.link(seen, "key", s.add("int", 30), "internal");
    });
    s.link(frame, "main:buffer", s.add("bytes", 100 * n), "variable");
  };
  assert.deepEqual(rows(program), [["main:seen[*]", 200, 14_000], ["main:buffer", 0, 10_000]]);
  const { grown, holders } = growth(program);
  assert.equal(holders[1]!.mostlyIn, undefined);
  assert.equal(grown.find(({ type }) => type === "bytes")!.holders[0]!.pattern, "main:buffer");
});

Deno.test("one more item does not take the blame for what grew inside the others", () => {
  const [first] = rows((s, n) => {
    const rooms = s.global("ROOMS", "list");
    times(n > 2 ? 21 : 20, () => {
      const log = s.link(s.append(rooms, s.add("Room", 10)), "log", s.add("list"));
      times(n, () => s.append(log, s.add("str", 50)));
    });
  });
  assert.equal(first![0], "__main__.ROOMS[*].log[*]");
});

Deno.test("a tree is not a row for each turn", () => {
  const tree: Program = (s, depth) => {
    const grow = (node: number, left: number) => {
      for (const side of left ? ["left", "right"] : []) {
        grow(s.link(node, side, s.add("Node", 1)), left - 1);
      }
    };
    grow(s.global("TREE", "Node", 1), depth);
  };
  const added = 2 ** 12 - 2 ** 2;
  assert.deepEqual(rows(tree, 2, 12), [["__main__.TREE.left", added, added], [
    "__main__.TREE.right",
    added,
    added,
  ]]);
});

Deno.test("growth in dead cycles is said to be so", () => {
  const result = growth((s, n) =>
    times(n, () => {
      const job = s.add("Job", 100);
      s.link(job, "me", job);
    })
  );
  assert.deepEqual(result.holders.map(({ isDead, size }) => [isDead, size]), [[true, 10_000]]);
  assert.match(asPlainText(diffSection(result)), /\+10.0 kB +\+100 +Job +\(dead cycles\)/);
});

Deno.test("a few objects are noise, and a few dozen are not, however they are spread", () => {
  assert.deepEqual(rows(items, 2, 6), []);
  assert.deepEqual(rows(items, 2, 26), [["__main__.ITEMS[*]", 24, 384]]);
  const spread: Program = (s, n) =>
    times(6, (i) => {
      const list = s.global(`LIST${i}`, "list");
      times(n, () => s.append(list, s.add("object", 16)));
    });
  assert.deepEqual(rows(spread, 1, 7), [["__main__", 36, 576]]);
});

Deno.test("memory that the objects do not explain is said to be outside them", () => {
  const heap = (objects: number, resident: number) =>
    run((s, n) => s.global("DATA", "bytes", n), objects * 1e6, resident * 1e6);
  assert.deepEqual(
    [heap(2, 14), heap(100, 150), heap(2, 100)].map((each) => top(each).resident!.isMostlyOutside),
    [false, false, true],
  );
  assert.equal(diff(heap(2, 14), heap(2, 15)).resident!.isMostlyOutside, false);
  const native = diff(heap(2, 14), heap(12, 114));
  assert.deepEqual(native.resident, { size: 100e6, unexplained: 90e6, isMostlyOutside: true });
  assert.match(asPlainText(diffSection(native)), /explain 10%.*outside Python's objects/);
  assert.equal("resident" in growth(items), false);
});
