// Checks that the machinery of `run` and `dump` does not show in the program or its snapshot.

import assert from "node:assert/strict";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { readSnapshot } from "../snapshot/files.ts";
import { graphOf } from "../snapshot/snapshot.ts";
import { debug } from "../../../scripts/pythons/commands.ts";
import { NEWEST } from "../../../scripts/pythons/python3.ts";
import { Trial } from "./run_support.ts";

Deno.test("the dumper's syntax tree is not in a snapshot", async () => {
  using folder = scratch();
  const out = folder.path("heap.pygc");
  await debug("dump", "--out", out, "--", NEWEST, "-S", "-c", "MINE = [0] * 5000");
  const graph = graphOf(await readSnapshot(out));
  const length = (node: number) => graph.firstEdge[node + 1]! - graph.firstEdge[node]!;
  const long = graph.select((node) => graph.typeOf(node) === "list" && length(node) >= 5000);
  assert.deepEqual(long.map(length), [5000]);
});

/** The master's snapshot takes longer than the worker's snapshot and shutdown together. */
const MASTER = `
import os, signal, time
def stop_worker(*_):
    time.sleep(0.6)
    os._exit(0)
def stop_master(*_):
    print("worker is", "gone" if os.waitpid(worker, os.WNOHANG)[0] else "there", flush=True)
    os._exit(0)
reading, writing = os.pipe()
worker = os.fork()
os.register_at_fork(before=lambda: time.sleep(1.6 if worker else 0.3))
signal.signal(signal.SIGTERM, stop_master if worker else stop_worker)
if worker:
    os.read(reading, 1)
    print("ready", flush=True)
else:
    os.write(writing, b".")
while True:
    time.sleep(0.05)`;

Deno.test("a master handles the group's SIGTERM before its worker exits", async () => {
  using trial = new Trial().start([NEWEST, "-c", MASTER], ["--every", "1000"]);
  await trial.waitFor("ready");
  trial.signal("SIGTERM", "group");
  assert.equal(await trial.exitStatus(), 0, trial.stderr);
  assert.equal(trial.stdout, "ready\nworker is there\n");
});
