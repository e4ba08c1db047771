// What a dump of a million objects costs its program and its reader, beside objgraph.

import process from "node:process";
import { cycles, diff, readSnapshot, top, why } from "@pygc/debug";
import { scratch } from "../testing/scratch.ts";
import { helperSource } from "../../packages/debug/python/sources.ts";
import { pythonWith } from "../pythons/python3.ts";
import { table } from "../markdown.ts";
import { run, script } from "../pythons/commands.ts";
import { versionOf } from "../pythons/native.ts";
import { inRepository } from "../repository.ts";
import { median } from "./statistics.ts";

const OBJECTS = 1_000_000;
const RUNS = 3;
const PROGRAM = inRepository("packages/debug/testing/big_heap.py");

/** Prints what `figuresOf` reads. It runs in a process of its own, so that the peak is its own. */
async function analyse(file: string, task: string): Promise<void> {
  const start = performance.now();
  const snapshot = await readSnapshot(file);
  if (task === "ask") {
    why(snapshot, { type: "Session" });
    cycles(snapshot);
    top(snapshot);
    diff(snapshot, snapshot);
  }
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify([seconds, process.resourceUsage().maxRSS * 1024]));
}

/** The medians of the seconds and the bytes that a command prints. */
async function figuresOf(command: string[], env: Record<string, string> = {}): Promise<number[]> {
  const runs: number[][] = [];
  for (let i = 0; i < RUNS; i++) {
    const { status, stdout, stderr } = await run(command, { env });
    if (status !== 0) throw new Error(stderr);
    runs.push(JSON.parse(stdout));
  }
  return [0, 1].map((column) => median(runs.map((figures) => figures[column]!)));
}

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(0)} MB`;
}

async function compare(): Promise<void> {
  const python = pythonWith("objgraph");
  using folder = scratch();
  folder.write("pygc_dump.py", await helperSource());
  const [plain, gzipped] = [folder.path("heap.pygc"), folder.path("heap.pygc.gz")];
  const inPython = (how: string, file = "") =>
    figuresOf([python, PROGRAM, `${OBJECTS}`, how, file], { PYTHONPATH: folder.path("") });
  const inReader = (task: string) => figuresOf(script("scripts/bench/snapshots.ts", plain, task));

  const [types, chain] = [await inPython("types"), await inPython("chain")];
  const row = (name: string, [seconds, bytes]: number[], file?: string) => [
    name,
    `${seconds!.toFixed(3)} s`,
    `${(seconds! / types[0]!).toFixed(2)}x`,
    megabytes(bytes!),
    file ? megabytes(Deno.statSync(file).size) : "",
  ];
  const rows = [
    ["Task", "Time", "To show_most_common_types", "Peak memory", "File"],
    row("objgraph.show_most_common_types", types),
    row("objgraph.find_backref_chain", chain),
    row("dump with fork", await inPython("fork", plain), plain),
    row("dump in place", await inPython("in-place", plain), plain),
    row("dump in place, gzipped", await inPython("in-place", gzipped), gzipped),
    row("Reader: read", await inReader("read")),
    row("Reader: read, why, cycles, top and diff", await inReader("ask")),
  ];
  const objects = (await readSnapshot(plain)).objects.toLocaleString("en");
  console.log(`CPython ${versionOf(python)}, ${objects} objects, medians of ${RUNS} runs.`);
  console.log("In Python: how long the program is stopped, and its peak above its resident size.");
  console.log("With fork, the peak is the child's own pages, copies of the program's included.\n");
  console.log(table(rows));
}

await (Deno.args[0] ? analyse(Deno.args[0], Deno.args[1]!) : compare());
