import assert from "node:assert/strict";
import { cycles, takeSnapshot } from "@pygc/debug";
import { createGc } from "@pygc/gc-api";

const gc = createGc("3.12");
{
  using ring = gc.heap.list();
  ring.append(ring);
}
assert.deepEqual(cycles(takeSnapshot(gc)).groups[0]?.closedBy, ["list[*] -> list"]);
