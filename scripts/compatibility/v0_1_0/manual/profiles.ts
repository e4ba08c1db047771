import assert from "node:assert/strict";
import { createGc, profileFor } from "@pygc/gc-api";

const gc = createGc(profileFor("Python 3.13.2"));
assert.equal(gc.heap.profile, "3.13-generational");
