// What `pygc-debug run` costs the program that it watches.

import { scratch } from "../testing/scratch.ts";
import { pythonWith } from "../pythons/python3.ts";
import { table } from "../markdown.ts";
import { debug } from "../pythons/commands.ts";
import { versionOf } from "../pythons/native.ts";
import { inRepository } from "../repository.ts";
import { median } from "./statistics.ts";

const RUNS = 3;
const NEVER = "1000";
const python = pythonWith("json");

async function figure(workload: string, every: string, ...flags: string[]): Promise<number> {
  const figures: number[] = [];
  for (let i = 0; i < RUNS; i++) {
    using folder = scratch();
    const command = [python, inRepository("scripts/bench/watched.py"), workload];
    const options = ["--out", folder.path("out"), "--every", every, ...flags];
    const ran = await debug("run", ...options, "--", ...command);
    if (ran.status !== 0) throw new Error(ran.stderr);
    figures.push(Number(ran.stdout));
  }
  return median(figures);
}

const percent = async (workload: string) => `${(100 * await figure(workload, NEVER)).toFixed(1)}%`;
const traced = (workload: string) => figure(workload, NEVER, "--trace-allocations");
const ratio = async (workload: string) => `${(await traced(workload)).toFixed(1)} times as long`;
console.log(table([
  [`CPython ${versionOf(python)}, medians of ${RUNS} runs`, "Cost"],
  ["Between snapshots: encoding and decoding JSON", await percent("requests")],
  ["Between snapshots: nothing but making cycles", await percent("cycles")],
  [
    "The longest stop, with a million objects",
    `${(1000 * await figure("stop", "2")).toFixed(0)} ms`,
  ],
  ["Starting a brief Python child", `${(1000 * await figure("child", NEVER)).toFixed(0)} ms`],
  ["Tracing allocations: JSON", await ratio("traced-requests")],
  ["Tracing allocations: JSON, 40 calls deep", await ratio("traced-deep-requests")],
  ["Tracing allocations: nothing but making cycles", await ratio("traced-cycles")],
  [
    "Tracing allocations: memory for each live allocation",
    `${(await traced("bytes") - await figure("bytes", NEVER)).toFixed(0)} bytes`,
  ],
]));
