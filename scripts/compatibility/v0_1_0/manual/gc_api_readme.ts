import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";

const gc = createGc("3.12");
{
  using node = gc.heap.defineClass("Node", { slots: ["next"] }).create();
  node.set("next", node);
}
assert.equal(gc.collect(), 1);
