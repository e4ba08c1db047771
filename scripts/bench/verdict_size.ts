// What the verdict costs on a recording of five million objects.
//
//   --keep DIR   Records in that folder, and leaves it there.
//   --from DIR   Judges an earlier recording.
//   --cli PATH   Also measures another checkout's packages/debug/main.ts, and gives the ratios.
//   --runs N     How many runs each median is of.

import { readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { scratch } from "../testing/scratch.ts";
import { pythonWith } from "../pythons/python3.ts";
import { table } from "../markdown.ts";
import { debug, run } from "../pythons/commands.ts";
import { inRepository } from "../repository.ts";
import { median } from "./statistics.ts";

/** The program's exit adds one more. */
const SNAPSHOTS = 11;
const LEAK = "__main__.RECEIPTS[*]";

/** Runs its arguments, and prints their cost after their output. Linux gives the peak in KiB. */
const MEASURE = `
import json, resource, subprocess, sys, time
start = time.monotonic()
status = subprocess.call(sys.argv[1:])
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps({
    "wall": time.monotonic() - start,
    "processor": used.ru_utime + used.ru_stime,
    "peak": used.ru_maxrss * (1 if sys.platform == "darwin" else 1024),
}))
sys.exit(status)
`;

type Cost = Record<"wall" | "processor" | "peak", number>;
type Measured = Cost & { isNamed: boolean };

const python = pythonWith("resource");

async function record(folder: string): Promise<void> {
  const program = [python, inRepository("scripts/bench/verdict_size.py"), folder, `${SNAPSHOTS}`];
  const { status, stderr } = await debug("run", "--out", folder, "--every", "5", "--", ...program);
  if (status !== 0) throw new Error(stderr);
}

function filesIn(folder: string, name: RegExp): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && name.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name));
}

async function measure(cli: string, folder: string): Promise<Measured> {
  const leaks = [Deno.execPath(), "run", "-A", cli, "leaks", folder];
  const { status, stdout, stderr } = await run([python, "-c", MEASURE, ...leaks]);
  const lines = stdout.trimEnd().split("\n");
  if (lines.length < 2) throw new Error(`${cli} gave no verdict: ${stderr}`);
  return { ...JSON.parse(lines.at(-1)!) as Cost, isNamed: status === 1 && stdout.includes(LEAK) };
}

function rowOf(name: string, runs: Measured[], baseline?: Measured[]): string[] {
  const cell = (key: keyof Cost, text: (value: number) => string) => {
    const middle = (some: Cost[]) => median(some.map((each) => each[key]));
    const ratio = baseline ? ` (${(middle(runs) / middle(baseline)).toFixed(2)}x)` : "";
    return text(middle(runs)) + ratio;
  };
  const seconds = (value: number) => `${value.toFixed(1)} s`;
  return [
    name,
    cell("wall", seconds),
    cell("processor", seconds),
    cell("peak", (bytes) => `${(bytes / 1e6).toFixed(0)} MB`),
    `${runs.filter(({ isNamed }) => isNamed).length} of ${runs.length}`,
  ];
}

const text = { type: "string" } as const;
const { values } = parseArgs({
  args: Deno.args,
  options: { keep: text, from: text, cli: text, runs: text },
});
const runs = Number(values.runs ?? 3);
if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs takes a whole number from 1");
if (values.keep && values.from) throw new Error("give --keep or --from, and not both");

using temporary = scratch();
const folder = resolve(values.from ?? values.keep ?? temporary.path("recording"));
if (!values.from) await record(folder);

const ours = inRepository("packages/debug/main.ts");
const [first, again, other]: [Measured[], Measured[], Measured[]] = [[], [], []];
const removeSummaries = () => filesIn(folder, /\.summary/).forEach((path) => rmSync(path));
// The checkouts take turns, so that a change in the machine's load affects both.
for (let i = 0; i < runs; i++) {
  removeSummaries();
  if (values.cli) other.push(await measure(resolve(values.cli), folder));
  removeSummaries();
  first.push(await measure(ours, folder));
  again.push(await measure(ours, folder));
}

const baseline = values.cli ? other : undefined;
const snapshots = filesIn(folder, /\.pygc(\.gz)?$/).length;
console.log(table([
  [
    `${snapshots} snapshots, medians of ${runs} runs`,
    "Wall time",
    "Processor time",
    "Peak resident size",
    "Leak named",
  ],
  ...baseline ? [rowOf("The other checkout, the first time", baseline)] : [],
  rowOf("`leaks`, the first time", first, baseline),
  rowOf("`leaks` again", again, baseline),
]));
