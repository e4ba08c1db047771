import assert from "node:assert/strict";
import { createGc, GcObject } from "@pygc/gc-api";
import { assertNoLeaks, LeakError } from "./mod.ts";

/** Returns `file:line:` for the line of this file that ends with the marker comment. */
function placeOf(marker: string): string {
  const lines = Deno.readTextFileSync(new URL(import.meta.url)).split("\n");
  return `assert_no_leaks_test.ts:${lines.findIndex((line) => line.endsWith(`// ${marker}`)) + 1}:`;
}

Deno.test("an unreachable cycle is not a leak", () => {
  const gc = createGc("3.12");
  assertNoLeaks(gc, () => {
    using ring = gc.heap.list();
    ring.append(ring);
  });
  assert.equal(gc.heap.size, 0);
});

Deno.test("an object left in a cache is reported as a leak, with its path", async () => {
  const gc = createGc("2.2");
  using cache = gc.heap.dict();
  const fill = async () => {
    await Promise.resolve();
    using inner = gc.heap.list();
    using session = gc.heap.tuple([inner]);
    cache.set("k", session);
  };
  await assert.rejects(assertNoLeaks(gc, fill, { roots: { cache } }), {
    name: "LeakError",
    message: /^2 objects leaked:\n {2}cache\['k'\] -> tuple\nPass/,
  });
});

Deno.test("allocation sites point at the line of a forgotten release", () => {
  const gc = createGc("3.12");
  class Leaf extends GcObject {
    constructor() {
      super(gc.heap);
    }
    traverse() {}
    clear() {}
  }
  using older = gc.heap.dict();
  const forget = () => {
    gc.heap.list(); // list
    new Leaf(); // host
    older.incref(); // incref
  };
  assert.throws(() => assertNoLeaks(gc, forget, { allocationSites: true }), (error: Error) => {
    for (const [type, marker] of [["list", "list"], ["Leaf", "host"], ["dict", "incref"]]) {
      assert.match(
        error.message,
        new RegExp(`-> ${type}\n +1 reference never released\n +taken at .*${placeOf(marker!)}`),
      );
    }
    return error instanceof LeakError;
  });
});
