// Runs every operation at N and at 10N. Linear work takes about 10 times as long, quadratic 100.

import process from "node:process";
import { createGc } from "@pygc/gc-api";
import { Command, InvalidArgumentError } from "commander";
import { table } from "../markdown.ts";
import { SCALING_CASES, type ScalingCase } from "./scaling_cases.ts";

const ROUNDS = 5;
/** Caches and the JS engine's own collector take linear work well past 10. */
const SUSPECT_FACTOR = 35;
/** Some cases pass 10N arguments in one call. */
const MAX_SIZE = 10_000;

function size(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_SIZE) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_SIZE}.`);
}

/** The clock also counts other processes, and CPU time the engine's other threads. */
function milliseconds(prepare: ScalingCase, n: number): number {
  const gc = createGc("3.12");
  gc.disable();
  const run = prepare(gc.heap, n, gc);
  const [start, usage] = [performance.now(), process.cpuUsage()];
  run();
  const elapsed = performance.now() - start;
  const { user, system } = process.cpuUsage(usage);
  return Math.min(elapsed, (user + system) / 1000 || elapsed);
}

const { size: n, only } = new Command("deno task bench:scaling")
  .description("Prints how much longer each operation takes for ten times the work.")
  .option("--size <count>", "N", size, 4000)
  .option("--only <text>", "the operations whose names contain this", "")
  .parse(Deno.args, { from: "user" }).opts<{ size: number; only: string }>();

const cases = Object.entries(SCALING_CASES).filter(([name]) => name.includes(only));
if (cases.length === 0) {
  console.error(`No operation has '${only}' in its name.`);
  Deno.exit(2);
}
const rows = cases.map(([name, prepare]) => {
  let [small, large] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    large = Math.min(large, milliseconds(prepare, 10 * n));
    small = Math.min(small, milliseconds(prepare, n));
  }
  const factor = (large / small).toFixed(0) + (large / small > SUSPECT_FACTOR ? " (!)" : "");
  return [name, `${small.toFixed(2)} ms`, `${large.toFixed(2)} ms`, factor];
});
console.log(table([["Operation", `N = ${n}`, `N = ${10 * n}`, "Factor"], ...rows]));
