import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { takeSnapshot, writeHeapSnapshot } from "@pygc/debug";
import { inRepository } from "../../../scripts/repository.ts";
import { leakyHeap } from "../testing/heaps.ts";

Deno.test({
  name: "memlab opens the .heapsnapshot, with the right counts",
  // memlab leaves timers of its own.
  sanitizeOps: false,
  sanitizeResources: false,
  async fn() {
    const heap = leakyHeap(4000);
    const path = Deno.makeTempFileSync({ suffix: ".heapsnapshot" });
    await writeHeapSnapshot(takeSnapshot(heap.gc, heap), path);
    const { config, utils } = createRequire(inRepository("scripts/package.json"))("@memlab/core");
    config.muteConsole = true;
    const { nodes, edges } = await utils.getSnapshotFromFile(path, { buildNodeIdIndex: true });
    Deno.removeSync(path);
    // Each session has four objects and four references. The extra nodes are the cache, gc.garbage
    // and their root.
    assert.deepEqual([nodes.length, edges.length], [16_003, 16_002]);
    const keys: string[] = [];
    nodes.forEach((node: { name: string; referrers: { name_or_index: string }[] }) => {
      if (node.name === "Session") keys.push(node.referrers[0]!.name_or_index);
    });
    assert.deepEqual([keys.length, keys[0]], [4000, "['user 0']"]);
  },
});
