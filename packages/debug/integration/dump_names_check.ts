// Checks that a snapshot labels objects with the program's own names and source lines.

import assert from "node:assert/strict";
import type { Graph } from "../snapshot/graph.ts";
import { contents, dumped, labelled, lineOf, MODES, only } from "./dump_programs.ts";
import { PYTHONS } from "../../../scripts/pythons/python3.ts";

const NAMED = `
import asyncio, atexit, contextvars, functools, threading, tracemalloc
from support import snapshot
def new(name): return type(name, (), {"close": lambda self: None})()
def produce():
    batch = new("Batch")
    yield
def enclose(secret):
    def reveal(): return secret
    return reveal
async def respond():
    reply = new("Reply")
    await asyncio.sleep(60)
@functools.lru_cache(None)
def lookup(key): return new("Cached")
def work(ready):
    LOCAL.cursor = new("Cursor")
    USER.set(new("User"))
    ready.set()
    threading.Event().wait()
async def main():
    job = asyncio.create_task(respond(), name="responder")
    await asyncio.sleep(0)
    snapshot()
PRODUCER, REVEAL = produce(), enclose(new("Secret"))
next(PRODUCER), lookup(1), atexit.register(new("Pool").close)
LOCAL, USER, READY = threading.local(), contextvars.ContextVar("user"), threading.Event()
threading.Thread(target=work, args=(READY,), daemon=True).start()
READY.wait()
tracemalloc.start()
TRACED = bytes(len(USER.name) * 1000)
asyncio.run(main())`;

function description(graph: Graph, node: number): string[] {
  const name = graph.strings[graph.name[node]!]!;
  return [name.split(".").at(-1)!, graph.strings[graph.place[node]!]!.split("/").at(-1)!];
}

for (const { path, version } of PYTHONS) {
  for (const mode of MODES) {
    Deno.test(`CPython ${version}, ${mode}: names, places and registries`, async () => {
      const { graph } = await dumped(path, NAMED, mode);
      const typesIn = (nodes: number[]) =>
        contents(graph, ...nodes).map((node) => graph.typeOf(node));
      assert.deepEqual(
        ["produce:batch", "reveal:secret", "respond:reply", "context variable user"]
          .map((label) => typesIn(labelled(graph, label)).filter((type) => /^[A-Z]/.test(type))),
        [["Batch"], ["Secret"], ["Reply"], ["User"]],
      );
      assert.ok(typesIn(labelled(graph, "lru_cache")).includes("Cached"));
      assert.ok(typesIn(labelled(graph, "thread-local")).includes("Cursor"));
      assert.ok(typesIn(labelled(graph, "cursor")).includes("Cursor"));
      assert.ok(typesIn(graph.select((node) => graph.typeOf(node) === "atexit")).includes("Pool"));

      const [frame] = graph.select((node) =>
        graph.typeOf(node) === "frame" && graph.strings[graph.rootName[node]!] === "work"
      );
      assert.deepEqual(
        [only(graph, "PRODUCER"), only(graph, "REVEAL"), only(graph, "main:job"), frame!]
          .map((node) => description(graph, node)),
        [
          ["produce", lineOf(NAMED, "def produce")],
          ["reveal", lineOf(NAMED, "def reveal")],
          ["responder", lineOf(NAMED, "asyncio.sleep(60)")],
          ["work", lineOf(NAMED, "Event().wait()")],
        ],
      );
      const site = graph.strings[graph.allocatedAt[only(graph, "TRACED")]!]!;
      assert.equal(site.split("/").at(-1), lineOf(NAMED, "TRACED ="));
    });
  }
}
