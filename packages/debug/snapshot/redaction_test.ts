import assert from "node:assert/strict";
import { why } from "../analysis/why.ts";
import { FakeHeap } from "../testing/fake_heap.ts";
import type { Kind } from "./graph.ts";
import { redactGraph } from "./redaction.ts";
import { graphOf, type Snapshot } from "./snapshot.ts";

/** Redacts the heap's snapshot, and checks that no string containing "secret" is left. */
function redacted(heap: FakeHeap): Snapshot {
  const snapshot = heap.snapshot();
  const graph = graphOf(snapshot);
  graph.strings.push("an unreferenced secret");
  redactGraph(graph);
  assert.deepEqual(graph.strings.filter((text) => text.includes("secret")), []);
  return snapshot;
}

function paths(snapshot: Snapshot): string[] {
  return why(snapshot, { type: "Item" }).holders.map(({ path }) => path).sort();
}

Deno.test("a step keeps an identifier from the source code, and loses any other text", () => {
  const steps: [keyof typeof Kind, string, string][] = [
    ["key", "secret", "[…]"],
    ["key", "Item", "[…]"],
    ["otherKey", "4111", "[…]"],
    ["attribute", "sha256", ".sha256"],
    ["attribute", "größe", ".größe"],
    ["attribute", "items[1234]", ".items[1234]"],
    ["attribute", "secret_4821", ".…"],
    ["attribute", "x-secret", ".…"],
    ["attribute", "secret_that_was_cut…", ".…"],
    ["global", "a secret", ".…"],
    ["variable", "reader:chunk", ".<reader:chunk>"],
    ["variable", "<genexpr>:.0", ".<<genexpr>:.0>"],
    ["variable", "reader:a secret:x", ".<reader:…>"],
    ["internal", "member", ".<member>"],
    ["internal", "context variable secret", ".<context variable …>"],
    ["internal", "secret", ".<…>"],
    ["hidden", "secret", ""],
  ];
  for (const [kind, label, expected] of steps) {
    const heap = new FakeHeap();
    heap.link(heap.global("owner", "Owner"), label, heap.add("Item"), kind);
    assert.deepEqual(paths(redacted(heap)), [`__main__.owner${expected} -> Item`]);
  }
});

Deno.test("all attributes of an object filled from data are redacted, and others are kept", () => {
  const heap = new FakeHeap();
  const fill = (name: string, type: string, ...attributes: string[]) => {
    const dict = heap.link(heap.global(name, type), "", heap.add("dict"), "namespace");
    for (const each of attributes) heap.link(dict, each, heap.add("Item"));
  };
  fill("bag", "types.SimpleNamespace", "secret");
  fill("headers", "Headers", "secret", "content-type");
  fill("user", "User", "password");
  assert.deepEqual(paths(redacted(heap)), [
    "__main__.bag.… -> Item",
    "__main__.headers.… -> Item",
    "__main__.user.password -> Item",
  ]);
});

Deno.test("a place keeps its function and file, but not a task's name or a made-up file", () => {
  for (
    const [type, name, place, expected] of [
      ["generator", "reader", "/app/jobs.py:1", "reader, /app/jobs.py:1"],
      ["function", "f", "<frozen os>:2", "f, <frozen os>:2"],
      ["function", "f", "<rule: secret\n>:3", "f, <…>:3"],
      ["Job", "secret", "jobs.py:4", "Job, jobs.py:4"],
    ] as const
  ) {
    const heap = new FakeHeap();
    heap.link(heap.main, "x", heap.add(type, 0, { name, place, allocatedAt: place }));
    assert.equal(why(redacted(heap), { type }).holders[0]!.place, expected);
  }
});

Deno.test("a module keeps its file unless that is made up, and a thread loses its name", () => {
  const heap = new FakeHeap();
  const nodes = ["/app/jobs.py", "<stdin>", "<rule: secret>"]
    .map((place) => heap.add("module", 0, { place }));
  nodes.push(heap.add("thread", 0, { rootName: "thread", name: "secret", place: "jobs.py:4" }));
  const { strings, place } = graphOf(redacted(heap));
  assert.deepEqual(
    nodes.map((node) => strings[place[node]!]),
    ["/app/jobs.py", "<stdin>", "<…>", "jobs.py:4"],
  );
});
