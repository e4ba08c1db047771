import assert from "node:assert/strict";
import { cycles, toDot, why } from "../mod.ts";
import { FakeHeap, times } from "../testing/fake_heap.ts";

const holdersOf = (heap: FakeHeap, type = "Session") => why(heap.snapshot(), { type }).holders;
const othersOf = (heap: FakeHeap) =>
  holdersOf(heap)[0]!.alsoHeldBy.map(({ pattern, count }) => [pattern, count]);

function methodOf(heap: FakeHeap, self: number): number {
  const method = heap.add("method");
  heap.link(method, "__self__", self);
  return method;
}

/** Builds a heap with three sessions in `BY_ID`, and calls `more` for each of them. */
function sessions(
  more: (heap: FakeHeap, session: number, byId: number, other: number) => void,
): FakeHeap {
  const heap = new FakeHeap();
  const [byId, other] = [heap.global("BY_ID", "dict"), heap.global("OTHER", "list")];
  times(3, () => more(heap, heap.append(byId, heap.add("Session", 10)), byId, other));
  return heap;
}

Deno.test("groups are ranked by what they would free, and what a group shares counts once", () => {
  const shared = new Map<FakeHeap, number>();
  const heap = sessions((heap, session) => {
    if (!shared.has(heap)) shared.set(heap, heap.add("bytes", 100));
    heap.link(session, "config", shared.get(heap)!);
  });
  heap.global("HUGE", "Session", 5000);
  assert.deepEqual(holdersOf(heap).map(({ pattern, freed }) => [pattern, freed]), [
    ["__main__.HUGE", 5000],
    ["__main__.BY_ID[*]", 130],
  ]);
});

Deno.test("a second container is a holder, even of the same records", () => {
  const listening = sessions((heap, session, _, other) =>
    heap.append(other, methodOf(heap, session))
  );
  assert.deepEqual(othersOf(listening), [["__main__.OTHER[*].__self__", 3]]);

  const heap = new FakeHeap();
  const lists = ["A", "B", "C"].map((name) => heap.global(name, "list"));
  times(2, () => {
    const record = heap.add("dict");
    heap.link(record, "session", heap.add("Session"), "key");
    for (const list of lists) heap.append(list, record);
  });
  assert.deepEqual(othersOf(heap), [["__main__.B[*][*]", 2], ["__main__.C[*][*]", 2]]);
});

Deno.test("a path through the object itself or its first holder is not another holder", () => {
  for (
    const heap of [
      sessions((heap, session) => heap.link(session, "callback", methodOf(heap, session))),
      sessions((heap, session, byId) => heap.append(byId, methodOf(heap, session))),
      sessions((heap, _, byId, other) => heap.append(other, byId)),
      sessions((heap, session) => methodOf(heap, session)),
    ]
  ) assert.deepEqual([othersOf(heap), holdersOf(heap)[0]!.hasMoreHolders], [[], false]);
});

Deno.test("a running frame's variable starts a path, and is a holder", () => {
  const heap = new FakeHeap();
  const session = heap.global("CURRENT", "Session");
  const frame = heap.add("frame", 0, { rootName: "serve", name: "serve", place: "app.py:3" });
  heap.link(frame, "serve:session", session, "variable");
  const [local] = holdersOf(heap)[0]!.alsoHeldBy;
  assert.deepEqual([local!.path, local!.pattern, local!.place], [
    "serve:session -> Session",
    "serve:session",
    "serve, app.py:3",
  ]);
});

Deno.test("hasMoreHolders is set when there are too many holders to list", () => {
  const heap = new FakeHeap();
  const session = heap.add("Session");
  times(30, (i) => heap.link(heap.main, `name${i}`, session, "global"));
  assert.equal(holdersOf(heap)[0]!.hasMoreHolders, true);
});

Deno.test("hidden edges add no length, and a group has its place and allocation site", () => {
  const heap = new FakeHeap();
  const jobs = heap.global("JOBS", "list");
  const far = heap.append(
    heap.append(heap.global("FAR", "list"), heap.add("list")),
    heap.add("list"),
  );
  ["a.py:1", "b.py:2", "b.py:2"].forEach((allocatedAt, i) => {
    let at = heap.append(jobs, heap.add("generator", 0, { name: "reader", place: "jobs.py:1" }));
    times(20 * i, () => at = heap.link(at, "", heap.add("cell"), "hidden"));
    heap.append(
      far,
      heap.link(at, "reader:chunk", heap.add("Chunk", 1, { allocatedAt }), "variable"),
    );
  });
  assert.deepEqual(
    holdersOf(heap, "Chunk").map((each) => [each.count, each.path, each.place, each.allocatedAt]),
    [[3, "__main__.JOBS[0].<reader:chunk> -> Chunk", "reader, jobs.py:1", "b.py:2"]],
  );
});

Deno.test("cycles are ranked by their size together with the dead objects that they hold", () => {
  const heap = new FakeHeap();
  const [alive, shared] = [heap.global("ALIVE", "bytes", 9000), heap.add("bytes", 500)];
  const cycle = (type: string) => {
    const node = heap.add(type, 10);
    return heap.link(node, "me", node);
  };
  times(5, () => heap.link(cycle("Light"), "data", alive));
  times(2, () => heap.link(cycle("Heavy"), "data", shared));
  const { freed, groups } = cycles(heap.snapshot());
  assert.deepEqual([freed, groups.map(({ shape, size, freed }) => [shape, size, freed])], [
    570,
    [["1 Heavy", 20, 520], ["1 Light", 50, 50]],
  ]);
});

Deno.test("a module's file is not shown as a place, and a frame's thread is not a holder", () => {
  const heap = new FakeHeap();
  const module = heap.add("module", 0, { rootName: "jobs", place: "C:\\app\\jobs.py" });
  heap.link(module, "LAST", heap.add("Job", 2), "global");
  const thread = heap.add("thread", 0, { rootName: "thread", name: "Worker", place: "queue.py:9" });
  const frame = heap.add("frame", 0, { rootName: "work", name: "work", place: "jobs.py:4" });
  heap.link(heap.link(thread, "", frame, "hidden"), "work:job", heap.add("Job", 1), "variable");
  const snapshot = heap.snapshot();
  assert.deepEqual(
    why(snapshot, { type: "Job" }).holders.map((each) => [each.path, each.place, each.alsoHeldBy]),
    [["jobs.LAST -> Job", undefined, []], ["work:job -> Job", "work, jobs.py:4", []]],
  );
  assert.doesNotMatch(toDot(snapshot, { type: "Job" }), /jobs\.py(?!:4)/);
});
