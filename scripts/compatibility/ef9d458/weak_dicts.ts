import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";

const { heap } = createGc("3.12");
using cache = heap.weakValueDict();
using log = heap.list();
const page = heap.list();
using _watcher = heap.weakref(page, () => log.append("gone"), { holds: [log] });
cache.set("home", page);
page.decref();
assert.deepEqual([cache.has("home"), [...log]], [false, ["gone"]]);
