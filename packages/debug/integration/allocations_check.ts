// Checks that `run --trace-allocations` finds the user's line, and that samples count memory.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { TIMELINE } from "../recording/folder.ts";
import { readSnapshot } from "../snapshot/files.ts";
import type { Graph } from "../snapshot/graph.ts";
import { graphOf } from "../snapshot/snapshot.ts";
import { dumped, only } from "./dump_programs.ts";
import { NEWEST, PYTHONS } from "../../../scripts/pythons/python3.ts";
import { testEach, Trial } from "./run_support.ts";

const LIBRARY = `
class Entry: pass
def register(depth):
    return register(depth - 1) if depth else Entry()`;

const UNTIL_TRACED =
  'while "traced" in sys.argv and not tracemalloc.is_tracing(): time.sleep(0.01)';

const PROGRAM = `
import os, sys, time, tracemalloc
sys.path.append(os.path.dirname(__file__) + "/site-packages"); import library
${UNTIL_TRACED}
NEAR = library.register(25)
FAR = library.register(100)
print(tracemalloc.get_traceback_limit() if tracemalloc.is_tracing() else 0)`;

const FORKING = `
import os, sys, time, tracemalloc
if os.fork() == 0:
    ${UNTIL_TRACED}
    IN_WORKER = bytearray(100)
    time.sleep(1.2)
else:
    os.wait()`;

const INSTANCES = `
import tracemalloc
from support import snapshot
class Plain: pass
class Derived(list): pass
class Slotted: __slots__ = ("__weakref__",)
tracemalloc.start()
PLAIN, DERIVED, SLOTTED = Plain(), Derived(), Slotted()
snapshot()`;

function siteOf(graph: Graph, name: string): string {
  return graph.strings[graph.allocatedAt[only(graph, name)]!]!.split("/").at(-1)!;
}

/** Returns the program's output, and each process's exit snapshot with the matching sample. */
async function recorded(python: string[], source: string, options: string[]) {
  using trial = new Trial();
  mkdirSync(join(trial.folder, "site-packages"));
  writeFileSync(join(trial.folder, "site-packages/library.py"), LIBRARY);
  writeFileSync(join(trial.folder, "app.py"), source);
  trial.start([...python, join(trial.folder, "app.py"), ...options.length > 0 ? ["traced"] : []], [
    "--every",
    "1000",
    ...options,
  ]);
  assert.equal(await trial.exitStatus(), 0, trial.stderr);
  const processes = await Promise.all((await trial.snapshots("exit")).map(async (path) => ({
    graph: graphOf(await readSnapshot(path)),
    sample: readFileSync(join(dirname(path), TIMELINE), "utf8").trim().split("\n")
      .map((line) => JSON.parse(line) as Record<string, number>).find((each) => each.snapshot)!,
  })));
  return { stdout: trial.stdout, processes };
}

testEach("an object has the nearest line of the user's own code", PYTHONS, async (python) => {
  const { processes } = await recorded([python.path], PROGRAM, ["--trace-allocations"]);
  const { graph, sample } = processes[0]!;
  assert.deepEqual([siteOf(graph, "NEAR"), siteOf(graph, "FAR")], ["app.py:5", "library.py:4"]);
  assert.ok(sample.tracing! > 0 && sample.blocks! > 0);
  assert.equal(sample.interned! > 0, python.version.startsWith("3.12."));
});

Deno.test("a forked worker is traced too", async () => {
  const { processes } = await recorded([NEWEST], FORKING, ["--trace-allocations"]);
  const worker = processes.find(({ graph }) => graph.strings.includes("IN_WORKER"))!;
  assert.equal(siteOf(worker.graph, "IN_WORKER"), "app.py:5");
});

Deno.test("tracing waits for an import to end", async () => {
  const source = `
import os, sys, time, tracemalloc
folder = os.path.dirname(__file__)
open(folder + "/slow.py", "w").write("import time; [bytes(99_999) for _ in range(9) if not time.sleep(0.2)]")
import slow
print(tracemalloc.get_traced_memory()[1] < 10_000)
${UNTIL_TRACED}`;
  assert.equal((await recorded([NEWEST], source, ["--trace-allocations"])).stdout, "True\n");
});

Deno.test("a program's own tracing is kept, and tracing starts only on request", async () => {
  const [own, none] = await Promise.all([
    recorded([NEWEST, "-X", "tracemalloc=3"], PROGRAM, ["--trace-allocations"]),
    recorded([NEWEST], PROGRAM, []),
  ]);
  assert.deepEqual([own.stdout, none.stdout], ["3\n", "0\n"]);
  assert.equal(none.processes[0]!.sample.tracing, undefined);
});

testEach("a dump has the lines of instances of every layout", PYTHONS, async ({ path }) => {
  const { graph } = await dumped(path, INSTANCES);
  for (const name of ["PLAIN", "DERIVED", "SLOTTED"]) assert.equal(siteOf(graph, name), "app.py:8");
});
