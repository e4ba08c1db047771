// The checks of a dump that run on both native CPython and Pyodide.

import assert from "node:assert/strict";
import { cycles, diff, readSnapshot, why } from "@pygc/debug";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { inRepository } from "../../../scripts/repository.ts";
import { debug, run } from "../../../scripts/pythons/commands.ts";
import { dumped, only } from "./dump_programs.ts";

const LEAKY_APP = inRepository("packages/debug/testing/leaky_app.py");

export async function checkDumps(python: readonly string[]): Promise<void> {
  using folder = scratch();
  const [inside, atEnd] = [folder.path("inside.pygc"), folder.path("end.pygc")];
  await debug("helper", "--out", folder.path("pygc_dump.py"));
  const [helped, ended] = await Promise.all([
    run([...python, LEAKY_APP, "5", folder.path(""), inside]),
    debug("dump", "--out", atEnd, "--", ...python, LEAKY_APP, "50"),
  ]);
  assert.deepEqual([helped.stderr, ended.stdout, ended.status], ["", "", 0], ended.stderr);

  const snapshot = await readSnapshot(inside);
  const { unreachable, groups } = cycles(snapshot, { limit: 1000 });
  assert.equal(helped.stdout, `collected ${unreachable}\ndrafts left 0\n`);
  const planted = groups.find(({ shape }) => shape.startsWith("2 Child, 1 Parent"))!;
  assert.deepEqual([planted.count, planted.closedBy], [5, ["Child.parent -> Parent"]]);
  assert.deepEqual(
    ["Session", "Connection", "Draft"].map((type) => why(snapshot, { type }).holders[0]!.path),
    [
      "__main__.CACHE['k'] -> Session",
      "__main__.SERVER.pool.idle[0] -> Connection",
      "main:draft -> Draft",
    ],
  );

  const sessions = diff(snapshot, await readSnapshot(atEnd), { limit: 100 }).grown.find((
    { type },
  ) => type === "Session")!;
  assert.deepEqual([sessions.count, sessions.holders[0]!.pattern], [45, "__main__.CACHE[*]"]);
  for (const file of [inside, atEnd]) {
    assert.doesNotMatch(
      Deno.readTextFileSync(file),
      /hunter2|x{41}|Labeller|TypeInfo|stored_names|run_as_main/,
    );
  }
}

// From 3.14 the suspended generator's stack borrows `self`, and reports an uncounted reference.
const BORROWING = `
import os, sys
sys.path.append(os.path.dirname(sys.argv[0]))
from support import snapshot
class Socket:
    def listen(self):
        while True:
            divmod(self, (yield))
def serve():
    socket = Socket()
    socket.listener = socket.listen()
    next(socket.listener)
    snapshot()
serve()`;

export async function checkBorrowedReferences(python: readonly string[]): Promise<void> {
  const { graph, snapshots } = await dumped(python, BORROWING);
  assert.equal(graph.typeOf(only(graph, "serve:socket")), "Socket");
  assert.equal(only(graph, "listen:self"), only(graph, "serve:socket"));
  const { dead, holders } = why(snapshots.heap!, { type: "Socket" });
  assert.deepEqual([dead, holders[0]!.path], [0, "serve:socket -> Socket"]);
}
