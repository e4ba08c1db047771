import assert from "node:assert/strict";
import { Heap } from "../heap.ts";
import { stateOf } from "../lifetime/heap_state.ts";

Deno.test("lists that grow and die in turn reuse the same cells", () => {
  const heap = new Heap();
  const items = Array.from({ length: 1000 }, (_, i) => i);
  for (let round = 0; round < 100; round++) {
    using list = heap.list();
    for (const item of items) list.append(item);
    assert.deepEqual([...list], items);
  }
  const { pool } = stateOf(heap).store;
  assert.equal(pool.used, 0);
  assert.ok(pool.cells.length < 8 * items.length);
});
