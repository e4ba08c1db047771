import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";

const gc = createGc("3.12");
const closed: string[] = [];
const dispose = (name: string) => void closed.push(name);
{
  using database = gc.heap.box("database", { dispose });
  using cursor = gc.heap.box("cursor", { dispose, weight: 4096 }).hold(database);
  cursor.hold(cursor); // a cycle
}
gc.collect();
assert.deepEqual(closed, ["cursor", "database"]);
