// A snapshot says where threads, tasks and greenlets wait, and which file each module came from.

import assert from "node:assert/strict";
import { why } from "@pygc/debug";
import { type Graph, Kind } from "../snapshot/graph.ts";
import { contents, dumped, labelled, lineOf, MODES, only } from "./dump_programs.ts";
import { PYTHONS, pythonWith } from "../../../scripts/pythons/python3.ts";

const THREADS_AND_TASKS = `
import asyncio, queue, sys, threading, time
from support import snapshot
class Fetcher:
    def work(self, jobs):
        jobs.get()
class Feed:
    async def lines(self):
        await asyncio.Event().wait()
        yield
async def follow():
    async for line in Feed().lines(): pass
async def finish(): return 1
async def main():
    native, pure = asyncio.Task(follow()), asyncio.tasks._PyTask(follow())
    finished, pure_finished = asyncio.Task(finish()), asyncio.tasks._PyTask(finish())
    foreign = asyncio.Task(asyncio.sleep(60))
    await asyncio.sleep(0)
    current = asyncio.current_task()
    snapshot()
    pure.cancel()  # From 3.14, asyncio.run() does not know of a task of this class.
    await asyncio.sleep(0)
JOBS = queue.Queue()
for _ in range(3): threading.Thread(target=Fetcher().work, args=(JOBS,), daemon=True).start()
threading.Thread(target=JOBS.get, daemon=True).start()
while len(JOBS.not_empty._waiters) < 4: time.sleep(0.01)
print(queue.__file__)
asyncio.run(main())`;

const GREENLETS = `
import gc, greenlet
from support import snapshot
class Body: pass
class Orphan: pass
class Note: pass
class Server:
    def serve(self, kind):
        body, me = kind(), greenlet.getcurrent()
        self.pause()
    def pause(self):
        MAIN.switch()
MAIN = greenlet.getcurrent()
WAITING, DEAD, UNSTARTED = [greenlet.greenlet(f) for f in (Server().serve, Note, Note)]
WAITING.note = Note()
WAITING.switch(Body), DEAD.switch(), greenlet.greenlet(Server().serve).switch(Orphan)
gc.collect()
snapshot()
print(sum(type(each) is Orphan for each in gc.get_objects()))`;

const GEVENT = `
from gevent import monkey; monkey.patch_all()
import gevent, gevent.event
from support import snapshot
class Body: pass
def handle():
    body = Body()
    gevent.event.Event().wait()
for _ in range(5): gevent.spawn(handle)
gevent.sleep(0)
snapshot()`;

function placeOf(graph: Graph, node: number): string {
  return graph.strings[graph.place[node]!]!.split("/").at(-1)!;
}

function waitOf(graph: Graph, node: number): string {
  return `${graph.strings[graph.name[node]!]} ${placeOf(graph, node)}`;
}

function ofType(graph: Graph, type: string): number[] {
  return [...graph.select((node) => graph.typeOf(node) === type)];
}

for (const [i, { path, version }] of PYTHONS.entries()) {
  const mode = MODES[i % 2]!;
  Deno.test(`CPython ${version}, ${mode}: threads, tasks and modules have places`, async () => {
    const { graph, stdout } = await dumped(path, THREADS_AND_TASKS, mode);
    const at = (text: string) => lineOf(THREADS_AND_TASKS, text);

    const threads = ofType(graph, "thread");
    const workers = threads.filter((node) =>
      waitOf(graph, node) === `Fetcher.work ${at("jobs.get()")}`
    );
    assert.deepEqual([threads.length, workers.length], [5, 3]);
    assert.ok(threads.some((node) => /^Condition.wait threading.py:/.test(waitOf(graph, node))));
    const edges = [graph.firstEdge[workers[0]!]!, graph.firstEdge[workers[0]! + 1]!];
    assert.deepEqual(new Set(graph.kind.slice(...edges)), new Set([Kind.hidden]));
    assert.deepEqual(
      [...graph.target.slice(...edges)].map((frame) => graph.strings[graph.rootName[frame]!]),
      ["_bootstrap", "_bootstrap_inner", "run", "work", "get", "wait"],
    );

    const task = (name: string) => only(graph, `main:${name}`);
    const inFeed = `Feed.lines ${at("Event().wait()")}`;
    assert.deepEqual(
      ["native", "pure", "current"].map((name) => waitOf(graph, task(name))),
      [inFeed, inFeed, `main ${at("  snapshot()")}`],
    );
    assert.match(waitOf(graph, task("foreign")), /^sleep tasks.py:\d+$/);
    assert.deepEqual([graph.place[task("finished")], graph.place[task("pure_finished")]], [0, 0]);

    const fileOf = (name: string) => {
      const module = ofType(graph, "module")
        .find((node) => graph.strings[graph.rootName[node]!] === name)!;
      return graph.strings[graph.place[module]!]!;
    };
    assert.deepEqual([fileOf("queue"), fileOf("sys")], [stdout.trim(), ""]);
    assert.match(fileOf("__main__"), /\/app\.py$/);
  });
}

for (const mode of MODES) {
  Deno.test(`${mode}: a suspended greenlet holds its variables`, async () => {
    const { graph, snapshots, stdout } = await dumped(pythonWith("greenlet"), GREENLETS, mode);
    assert.equal(ofType(graph, "greenlet").length, 5);
    assert.equal(
      waitOf(graph, only(graph, "WAITING")),
      `Server.pause ${lineOf(GREENLETS, "MAIN.switch()")}`,
    );
    for (const name of ["DEAD", "UNSTARTED", "MAIN"]) {
      assert.equal(graph.place[only(graph, name)], 0, name);
    }
    assert.deepEqual(labelled(graph, "serve:body").map((node) => graph.outside[node]), [0, 0]);
    assert.deepEqual(
      ["Body", "Note"].map((type) => why(snapshots.heap!, { type }).holders[0]!.path),
      ["__main__.WAITING.<serve:body> -> Body", "__main__.WAITING.note -> Note"],
    );
    // The interpreter does not collect a greenlet that only its own frame holds.
    assert.deepEqual([stdout, why(snapshots.heap!, { type: "Orphan" }).dead], ["1\n", 0]);
  });
}

Deno.test("gevent's greenlets wait in the user's code", async () => {
  const { graph } = await dumped(pythonWith("gevent"), GEVENT, "fork");
  const wait = `handle ${lineOf(GEVENT, "Event().wait()")}`;
  const waiting = [...graph.select((node) => waitOf(graph, node) === wait)];
  assert.equal(waiting.length, 5);
  const bodies = contents(graph, ...waiting).filter((node) => graph.typeOf(node) === "Body");
  assert.deepEqual(bodies.map((node) => graph.outside[node]), [0, 0, 0, 0, 0]);
});
