import { createGc } from "@pygc/gc-api";

const gc = createGc("3.12");
const File = gc.heap.defineClass("File", { finalize: (self) => console.log(`closing ${self}`) });
{
  using file = File.create();
  using owner = gc.heap.list([file]);
  file.set("owner", owner);
}
gc.set_debug(gc.DEBUG_STATS | gc.DEBUG_COLLECTABLE);
console.log(`gc.collect() returned ${gc.collect()}`);
