// Takes SIZE ROUNDS NAME..., and prints for each name the figure of each round. Runs on Deno and,
// bundled, on Node.

import process from "node:process";
import { createGc } from "@pygc/gc-api";
import { GROUPS } from "./groups.ts";
import { useManyTypes } from "./many_types.ts";
import type { Workload } from "./workload.ts";
import { nodeClass, RING, ring } from "./workloads.ts";

const WARM_UPS = 3;
/** Rounds go on for at least this many milliseconds. */
const PATIENCE = 250;

const [size, rounds] = process.argv.slice(2, 4).map(Number) as [number, number];
const names = process.argv.slice(4);
const gc = createGc("3.12");

function seconds(workload: Workload, objects: number): number {
  gc.disable();
  gc.collect();
  return workload.run(gc, objects);
}

async function bytesInUse(): Promise<number> {
  for (let i = 0; i < 3; i++) {
    (globalThis as unknown as { gc(): void }).gc();
    // Array buffers are given back on another thread.
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** Bytes for each two-slot object: while they are alive, and once they have been collected. */
async function bytesPerObject(): Promise<number[]> {
  const before = await bytesInUse();
  const Node = nodeClass(gc.heap);
  const rings = gc.heap.list();
  for (let i = size / RING; i > 0; i--) {
    using first = ring(Node);
    rings.append(first);
  }
  const alive = await bytesInUse();
  rings.decref();
  gc.collect();
  return [alive, await bytesInUse()].map((bytes) => (bytes - before) / size);
}

function timings(): number[][] {
  const group = Object.values(GROUPS).find(({ workloads }) => names[0]! in workloads)!;
  const workloads = names.map((name) => group.workloads[name]!);
  if (group.manyTypes) useManyTypes(gc);
  // The first rounds are small and are not reported: they are for the JS compiler.
  for (let i = 0; i < WARM_UPS; i++) {
    for (const workload of workloads) seconds(workload, Math.ceil(size / 16));
  }
  return workloads.map((workload) => {
    const deadline = performance.now() + PATIENCE;
    const times: number[] = [];
    while (times.length < rounds || performance.now() < deadline) {
      times.push(seconds(workload, size));
    }
    return times;
  });
}

console.log(JSON.stringify(names[0] === "memory" ? await bytesPerObject() : timings()));
