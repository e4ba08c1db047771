import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";
import { GROUPS } from "./groups.ts";
import { useManyTypes } from "./many_types.ts";

Deno.test("using many types leaves nothing on the heap for a workload to pay for", () => {
  const gc = createGc("3.12");
  useManyTypes(gc);
  assert.equal(gc.heap.size, 0);
});

for (const name of ["setting", "everyday"]) {
  Deno.test(`each ${name} workload releases all that it makes, as its twin does`, () => {
    for (const { title, run } of Object.values(GROUPS[name]!.workloads)) {
      const gc = createGc("3.12");
      run(gc, 2000);
      gc.collect();
      assert.equal(gc.heap.size, 0, title);
    }
  });
}
