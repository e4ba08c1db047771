import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";

const gc = createGc("3.12"); // the module, with a new heap
const { heap } = gc;
{
  using a = heap.list();
  using b = heap.list([a]);
  a.append(b);
} // both references are released; the cycle remains
assert.equal(gc.collect(), 2);
