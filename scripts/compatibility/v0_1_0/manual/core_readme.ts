import assert from "node:assert/strict";
import { Heap } from "@pygc/core";

const heap = new Heap();
using cache = heap.dict();
{
  using entry = heap.list(["payload"]); // making an object gives you one reference
  cache.set("key", entry); // a container takes its own
}
cache.delete("key"); // the list dies here
assert.equal(heap.size, 1);
