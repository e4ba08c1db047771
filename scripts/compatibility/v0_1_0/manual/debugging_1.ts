import assert from "node:assert/strict";
import { assertNoLeaks } from "@pygc/debug";
import { createGc } from "@pygc/gc-api";

const gc = createGc("3.12");
using cache = gc.heap.dict();

function handleRequest() {
  using session = gc.heap.defineClass("Session").create();
  cache.set("k", session);
}

assert.throws(
  () => assertNoLeaks(gc, handleRequest, { roots: { cache }, allocationSites: true }),
  /cache\['k'\] -> Session\n +taken at /,
);
