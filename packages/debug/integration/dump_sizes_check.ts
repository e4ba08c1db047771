// Checks that memory which the collector does not track is counted in a snapshot exactly once.

import assert from "node:assert/strict";
import { FROZEN, type Graph } from "../snapshot/graph.ts";
import { graphOf } from "../snapshot/snapshot.ts";
import { assertNear, bytesIn, dumped, MODES, only } from "./dump_programs.ts";
import { PYTHONS, pythonWith } from "../../../scripts/pythons/python3.ts";

const MB = 1_000_000;

const BUFFERS = `
from support import snapshot
import array, ctypes, gc, threading
class Modest(bytearray):
    def __sizeof__(self): return 1
class Boastful:
    def __sizeof__(self): return 10**9
ICE = {"cubes": [bytes(${MB})]}
gc.freeze()
C_BUFFER = ctypes.create_string_buffer(2 * ${MB})
SHARED = bytearray(3 * ${MB})
WINDOWS = [memoryview(SHARED)[i:] for i in range(5)]
OVERLAY = (ctypes.c_char * len(SHARED)).from_buffer(SHARED)
SLICE = memoryview(array.array("b", bytes(4 * ${MB})))[:1]
MODEST, BOASTFUL = Modest(5 * ${MB}), Boastful()
def wait(ready):
    text = "t" * (6 * ${MB} + len(WINDOWS))
    ready.set()
    threading.Event().wait()
def main():
    table = {i: str(i).rjust(70_000) for i in range(100)}
    ready = threading.Event()
    threading.Thread(target=wait, args=(ready,), daemon=True).start()
    ready.wait()
    snapshot()
main()`;

const ARRAYS = `
import json, numpy, pandas
from support import snapshot
pandas.DataFrame({"text": ["warm"], "number": [1.0]})
snapshot("before")
OWNER = numpy.ones(2_000_000)
VIEWS = [OWNER[i::2] for i in range(10)] + [OWNER.reshape(2, -1).T]
CORNER = numpy.ones((2000, 1000))[:1, :1]
BORROWER = numpy.frombuffer(b"b" * len(OWNER), "u1")
BOXES = numpy.empty((2, 5), object)
for i in range(10): BOXES.flat[i] = numpy.ones(100_000)
RECORDS = numpy.zeros(4, [("id", int), ("blob", object)])
for i in range(4): RECORDS["blob"][i] = b"r" * (500_000 + i)
TABLE = pandas.DataFrame({
    "text": pandas.Series([str(i).rjust(2000) for i in range(10_000)], dtype=object),
    "number": numpy.ones(10_000),
})
snapshot()
print(json.dumps({
    "OWNER VIEWS": OWNER.nbytes,
    "CORNER": CORNER.base.nbytes,
    "BORROWER": BORROWER.nbytes,
    "BOXES": sum(each.nbytes for each in BOXES.flat),
    "RECORDS": sum(map(len, RECORDS["blob"])),
    "TABLE": int(TABLE.memory_usage(deep=True).sum()),
}))`;

function total(graph: Graph): number {
  return graph.size.reduce((sum, size) => sum + size, 0);
}

for (const mode of MODES) {
  for (const { path, version } of PYTHONS) {
    Deno.test(`CPython ${version}, ${mode}: buffers, variables and frozen objects`, async () => {
      const { graph } = await dumped(path, BUFFERS, mode);
      assertNear(bytesIn(graph, "ICE"), MB);
      assert.equal(graph.generation[only(graph, "cubes")], FROZEN);
      assertNear(bytesIn(graph, "C_BUFFER"), 2 * MB);
      assertNear(bytesIn(graph, "OVERLAY"), 3 * MB);
      assertNear(bytesIn(graph, "SHARED", "WINDOWS", "OVERLAY"), 3 * MB);
      // An array reserves a sixteenth more.
      assertNear(bytesIn(graph, "SLICE"), 4 * MB, 0.07);
      assertNear(bytesIn(graph, "MODEST"), 5 * MB);
      assert.ok(bytesIn(graph, "BOASTFUL") < 1000);
      assertNear(bytesIn(graph, "wait:text"), 6 * MB);
      assertNear(bytesIn(graph, "main:table"), 7 * MB);
    });
  }

  Deno.test(`${mode}: numpy and pandas agree with nbytes and with resident growth`, async () => {
    const { graph, snapshots, stdout } = await dumped(pythonWith("numpy", "pandas"), ARRAYS, mode);
    for (const [names, bytes] of Object.entries<number>(JSON.parse(stdout))) {
      assertNear(bytesIn(graph, ...names.split(" ")), bytes);
    }
    const before = graphOf(snapshots.before!);
    if (Deno.build.os !== "linux") return assert.equal(graph.resident, undefined);
    // The program reuses memory that the first dump freed, hence the wide tolerance.
    assertNear(total(graph) - total(before), graph.resident! - before.resident!, 0.2);
  });
}
