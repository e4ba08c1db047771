// Takes SIZE ROUNDS NAME, and prints the figure of each round. Runs on Deno and, bundled, on Node.

import process from "node:process";
import { createGc } from "@pygc/gc-api";
import { INTERPRETERS } from "./interpreter/interpreters.ts";
import { nodeClass, RING, ring, WORKLOADS } from "./workloads.ts";

const WARM_UPS = 3;
/** Rounds go on for at least this many milliseconds. */
const PATIENCE = 400;

const [size, rounds] = process.argv.slice(2, 4).map(Number) as [number, number];
const name = process.argv[4]!;
const gc = createGc("3.12");

function seconds(objects: number): number {
  gc.disable();
  gc.collect();
  return (WORKLOADS[name] ?? INTERPRETERS[name]!).run(gc, objects);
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

/** The first rounds are small and are not reported: they are for the JS compiler. */
function timings(): number[] {
  for (let i = 0; i < WARM_UPS; i++) seconds(Math.ceil(size / 16));
  const deadline = performance.now() + PATIENCE;
  const times: number[] = [];
  while (times.length < rounds || performance.now() < deadline) times.push(seconds(size));
  return times;
}

const figures = name === "memory" ? await bytesPerObject() : timings();
console.log(JSON.stringify(figures));
