import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";

const { heap } = createGc("3.12");
using outer = heap.list();
{
  using inner = heap.dict([["answer", 42]]);
  outer.append(inner);
  assert.equal(inner.refcount, 2);
}
outer.clear(); // the dict dies here
assert.equal(heap.size, 1);
