import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";

let output = "";
const gc = createGc("3.12", { stderr: (text) => output += text });
gc.set_debug(gc.DEBUG_LEAK);
{
  using ring = gc.heap.list();
  ring.append(ring);
}
gc.collect();
assert.match(output, /^gc: collectable <list 0x\w+>\n$/);
assert.equal(gc.garbage.size, 1);
