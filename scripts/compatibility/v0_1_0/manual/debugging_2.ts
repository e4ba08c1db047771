import assert from "node:assert/strict";
import { recordCollections } from "@pygc/debug";
import { createGc } from "@pygc/gc-api";

const gc = createGc("3.13");
using recorder = recordCollections(gc);
for (let i = 0; i < 10_000; i++) gc.heap.list();
assert.equal(recorder.pauses().count, 4);
