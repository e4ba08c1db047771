// Checks that a dump leaves the program's state unchanged. The programs assert that themselves.

import assert from "node:assert/strict";
import { cycles } from "@pygc/debug";
import { dumped, labelled, MODES, only, program } from "./dump_programs.ts";
import { NEWEST, PYTHONS, pythonWith } from "../../../scripts/pythons/python3.ts";

// The heap is large enough that the writer is still running when the peer sees the socket close.
const CONNECTED = `
import os, socket, time
from support import FOLDER, dump
BALLAST = [[i] for i in range(200_000)]
ours, theirs = socket.socketpair()
dump(FOLDER + "/heap.pygc", fork=True)
ours.close()
assert theirs.recv(1) == b"" and not os.path.exists(FOLDER + "/heap.pygc")
try:
    raise AssertionError(os.wait())
except ChildProcessError:
    pass
for _ in range(6000):
    if os.path.exists(FOLDER + "/heap.pygc"): break
    time.sleep(0.01)`;

const FREE_THREADED = `
import gc, os, sys
from support import FOLDER, snapshot
snapshot()
for name, value in [
    ("abiflags", "t"),
    ("version", "3.13.0 experimental free-threading build"),
    ("_is_gil_enabled", lambda: False),
]:
    real = dict(vars(sys))
    setattr(sys, name, value)
    try:
        snapshot("refused")
    except RuntimeError as error:
        print(error)
    vars(sys).update(real)
assert gc.isenabled()`;

for (const { path, version } of PYTHONS) {
  for (const mode of MODES) {
    const title = `CPython ${version}, ${mode}:`;

    Deno.test(`${title} profiled and traced threads and tasks keep their variables`, async () => {
      const { graph } = await dumped(path, program("observed"), mode);
      assert.equal(labelled(graph, "count:payload").length, 2);
      assert.equal(labelled(graph, "pause:kept").length, 3);
    });

    Deno.test(`${title} state, garbage and the time of finalizers are unchanged`, async () => {
      const { graph, snapshots } = await dumped(path, program("unchanged"), mode);
      assert.equal(cycles(snapshots.first!).unreachable, 7);
      assert.equal(graph.typeOf(only(graph, "hold:mortal")), "Mortal");
    });

    Deno.test(`${title} none of the program's code runs`, async () => {
      const { graph } = await dumped(path, program("trapped"), mode);
      assert.ok(graph.select((node) => graph.typeOf(node) === "Trapped").length >= 16);
    });

    Deno.test(`${title} threads may come and go`, async () => {
      const { snapshots } = await dumped(path, program("churning"), mode);
      assert.equal(Object.keys(snapshots).length, 6);
    });
  }

  Deno.test(`CPython ${version}: the writer holds no socket and is hidden from wait()`, async () => {
    const { graph } = await dumped(path, CONNECTED);
    assert.equal(graph.typeOf(only(graph, "theirs")), "socket.socket");
  });
}

for (const mode of MODES) {
  Deno.test(`${mode}: no code of an ndarray's subclass runs`, async () => {
    const { graph } = await dumped(pythonWith("numpy"), program("trapped"), mode);
    assert.ok(graph.select((node) => graph.typeOf(node) === "Trapped").length >= 18);
  });
}

Deno.test("a free-threaded build is refused, whichever of three signs identifies it", async () => {
  const { stdout, snapshots } = await dumped(NEWEST, FREE_THREADED);
  assert.equal(stdout.match(/does not support free-threaded builds/g)?.length, 3);
  assert.deepEqual(Object.keys(snapshots), ["heap"]);
});
