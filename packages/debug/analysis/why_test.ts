import assert from "node:assert/strict";
import { cycles, toDot, why } from "../mod.ts";
import { Sketch, times } from "../testing/sketch.ts";

const holdersOf = (s: Sketch, type = "Session") => why(s.snapshot(), { type }).holders;
const othersOf = (s: Sketch) =>
  holdersOf(s)[0]!.alsoHeldBy.map(({ pattern, count }) => [pattern, count]);

function methodOf(s: Sketch, self: number): number {
  const method = s.add("method");
  s.link(method, "__self__", self);
  return method;
}

/** Three sessions in `BY_ID`, and whatever `more` does with each. */
function sessions(more: (s: Sketch, session: number, byId: number, other: number) => void): Sketch {
  const s = new Sketch();
  const [byId, other] = [s.global("BY_ID", "dict"), s.global("OTHER", "list")];
  times(3, () => more(s, s.append(byId, s.add("Session", 10)), byId, other));
  return s;
}

Deno.test("groups are ranked by what they would free, and what a group shares counts once", () => {
  const shared = new Map<Sketch, number>();
  const s = sessions((s, session) => {
    if (!shared.has(s)) shared.set(s, s.add("bytes", 100));
    s.link(session, "config", shared.get(s)!);
  });
  s.global("HUGE", "Session", 5000);
  assert.deepEqual(holdersOf(s).map(({ pattern, freed }) => [pattern, freed]), [
    ["__main__.HUGE", 5000],
    ["__main__.BY_ID[*]", 130],
  ]);
});

Deno.test("a second container is a holder, even of the same records", () => {
  const listening = sessions((s, session, _, other) => s.append(other, methodOf(s, session)));
  assert.deepEqual(othersOf(listening), [["__main__.OTHER[*].__self__", 3]]);

  const s = new Sketch();
  const lists = ["A", "B", "C"].map((name) => s.global(name, "list"));
  times(2, () => {
    const record = s.add("dict");
    s.link(record, "session", s.add("Session"), "key");
    for (const list of lists) s.append(list, record);
  });
  assert.deepEqual(othersOf(s), [["__main__.B[*][*]", 2], ["__main__.C[*][*]", 2]]);
});

Deno.test("what is reached only through the object or its first holder is no holder", () => {
  for (
    const s of [
      sessions((s, session) => s.link(session, "callback", methodOf(s, session))),
      sessions((s, session, byId) => s.append(byId, methodOf(s, session))),
      sessions((s, _, byId, other) => s.append(other, byId)),
      sessions((s, session) => methodOf(s, session)),
    ]
  ) assert.deepEqual([othersOf(s), holdersOf(s)[0]!.hasMoreHolders], [[], false]);
});

Deno.test("a running frame's variable starts a path, and is a holder", () => {
  const s = new Sketch();
  const session = s.global("CURRENT", "Session");
  const frame = s.add("frame", 0, { rootName: "serve", name: "serve", place: "app.py:3" });
  s.link(frame, "serve:session", session, "variable");
  const [local] = holdersOf(s)[0]!.alsoHeldBy;
  assert.deepEqual([local!.path, local!.pattern, local!.place], [
    "serve:session -> Session",
    "serve:session",
    "serve, app.py:3",
  ]);
});

Deno.test("too many holders to list are admitted to", () => {
  const s = new Sketch();
  const session = s.add("Session");
  times(30, (i) => s.link(s.main, `name${i}`, session, "global"));
  assert.equal(holdersOf(s)[0]!.hasMoreHolders, true);
});

Deno.test("hidden steps have no length, and a group has its place and commonest site", () => {
  const s = new Sketch();
  const jobs = s.global("JOBS", "list");
  const far = s.append(s.append(s.global("FAR", "list"), s.add("list")), s.add("list"));
  ["a.py:1", "b.py:2", "b.py:2"].forEach((allocatedAt, i) => {
    let at = s.append(jobs, s.add("generator", 0, { name: "reader", place: "jobs.py:1" }));
    times(20 * i, () => at = s.link(at, "", s.add("cell"), "hidden"));
    s.append(far, s.link(at, "reader:chunk", s.add("Chunk", 1, { allocatedAt }), "variable"));
  });
  assert.deepEqual(
    holdersOf(s, "Chunk").map((
      { count, path, place, allocatedAt },
    ) => [count, path, place, allocatedAt]),
    [[3, "__main__.JOBS[0].<reader:chunk> -> Chunk", "reader, jobs.py:1", "b.py:2"]],
  );
});

Deno.test("cycles are ranked with all the dead that they hold", () => {
  const s = new Sketch();
  const [alive, shared] = [s.global("ALIVE", "bytes", 9000), s.add("bytes", 500)];
  const cycle = (type: string) => {
    const node = s.add(type, 10);
    return s.link(node, "me", node);
  };
  times(5, () => s.link(cycle("Light"), "data", alive));
  times(2, () => s.link(cycle("Heavy"), "data", shared));
  const { freed, groups } = cycles(s.snapshot());
  assert.deepEqual([freed, groups.map(({ shape, size, freed }) => [shape, size, freed])], [
    570,
    [["1 Heavy", 20, 520], ["1 Light", 50, 50]],
  ]);
});

Deno.test("a module's file and a frame's thread change no answer", () => {
  const s = new Sketch();
  const module = s.add("module", 0, { rootName: "jobs", place: "C:\\app\\jobs.py" });
  s.link(module, "LAST", s.add("Job", 2), "global");
  const thread = s.add("thread", 0, { rootName: "thread", name: "Worker", place: "queue.py:9" });
  const frame = s.add("frame", 0, { rootName: "work", name: "work", place: "jobs.py:4" });
  s.link(s.link(thread, "", frame, "hidden"), "work:job", s.add("Job", 1), "variable");
  const snapshot = s.snapshot();
  assert.deepEqual(
    why(snapshot, { type: "Job" }).holders.map((each) => [each.path, each.place, each.alsoHeldBy]),
    [["jobs.LAST -> Job", undefined, []], ["work:job -> Job", "work, jobs.py:4", []]],
  );
  assert.doesNotMatch(toDot(snapshot, { type: "Job" }), /jobs\.py(?!:4)/);
});
