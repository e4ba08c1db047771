// Times the same workloads on pygc and on CPython, each in a process of its own.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError, Option } from "commander";
import { buildSync } from "esbuild";
import { table } from "../markdown.ts";
import { nativePythons, versionOf } from "../pythons/native.ts";
import { INTERPRETERS } from "./interpreter/interpreters.ts";
import { geometricMean, median, spread } from "./statistics.ts";
import { WORKLOADS } from "./workloads.ts";

const HEADLINE = ["dead-rings", "live-rings", "nested-lists", "churn"];
const NAMES = [...Object.keys(WORKLOADS), "interpreter"];

const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));

function positiveInteger(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number above 0.");
}

const program = new Command("npm run bench --")
  .description("Prints pygc's speed relative to CPython's in the same run.")
  .option("--python <path>", "the CPython to compare with (default: a 3.12 from pyenv or the PATH)")
  .option("--objects <count>", "the size of each workload", positiveInteger, 1_050_000)
  .option("--runs <count>", "the processes for each figure, taking turns", positiveInteger, 3)
  .option("--rounds <count>", "the fewest timings in each process", positiveInteger, 5)
  .addOption(new Option("--only <names...>", "workloads").choices(NAMES))
  .option("--all", "every workload, not just the four headline ones and the interpreter")
  .option("--no-pyodide", "leave Pyodide out")
  .addHelpText("after", "\nExample:\n  npm run bench -- --all --python /usr/bin/python3.12");
const options = program.parse(Deno.args, { from: "user" }).opts<
  {
    python?: string;
    objects: number;
    runs: number;
    rounds: number;
    only?: string[];
    all?: true;
    pyodide: boolean;
  }
>();

function findPython(): string | undefined {
  if (options.python === undefined) {
    const found = nativePythons().filter(({ version }) => version.startsWith("3."));
    return (found.find(({ version }) => version.startsWith("3.12.")) ?? found.at(-1))?.path;
  }
  if (versionOf(options.python)?.startsWith("3.")) return options.python;
  program.error(`error: ${options.python} does not run a CPython 3`, { exitCode: 2 });
}

function figures([command, ...args]: string[], name: string): number[] {
  const all = [...args, String(options.objects), String(options.rounds), name];
  return JSON.parse(execFileSync(command!, all, { encoding: "utf8" }));
}

/** Each job's median time in each run. They take turns, since a shared machine's speed drifts. */
function measure(jobs: (readonly [command: string[], name: string])[]): number[][] {
  const runs = Array.from(
    { length: options.runs },
    () => jobs.map((job) => median(figures(...job))),
  );
  return jobs.map((_, i) => runs.map((run) => run[i]!));
}

function ratios(times: number[], to: number[]): number[] {
  return times.map((seconds, run) => seconds / to[run]!);
}

// Node gets the packages as they are built for npm, and the worker inside the workspace.
const bundle = here("../../dist/bench_worker.js");
execFileSync("node", [here("../build.mjs")], { stdio: "inherit" });
buildSync({
  entryPoints: [here("worker.ts")],
  outfile: bundle,
  bundle: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
});
const deno = [Deno.execPath(), "run", "-A"];
const engines: [string, string[]][] = [
  ["pygc, Deno", [
    ...deno,
    "--v8-flags=--expose-gc,--max-old-space-size=8192",
    here("worker.ts"),
  ]],
  ["pygc, Node", ["node", "--expose-gc", "--max-old-space-size=8192", bundle]],
];
const python = findPython();
const peers: [string, string[]][] = [];
if (python) peers.push([`CPython ${versionOf(python)}`, [python, here("workloads.py")]]);
else console.log("No native CPython was found, so speeds are relative to Pyodide's.\n");
if (options.pyodide || !python) {
  peers.push(["Pyodide (3.12)", [
    ...deno,
    here("../pythons/pyodide.ts"),
    "3.12",
    here("workloads.py"),
  ]]);
}
const [[baseName, base], ...others] = peers as [[string, string[]], ...[string, string[]][]];
const rivals = [...engines, ...others];

const milliseconds = (times: number[]) => `${Number((median(times) * 1000).toPrecision(3))} ms`;
const objects = `${options.objects.toLocaleString("en")} objects`;

function speedTable(names: string[]): string {
  const results = names.map((name) => {
    console.error(`measuring ${name}`);
    const commands = [base, ...rivals.map(([, command]) => command)];
    const [baseTimes, ...rest] = measure(commands.map((command) => [command, name]));
    return { name, baseTimes: baseTimes!, speeds: rest.map((times) => ratios(baseTimes!, times)) };
  });
  const summary = (title: string, among: typeof results) => [
    `Geometric mean of ${title}`,
    "",
    ...rivals.map((_, i) => {
      const medians = among.map(({ speeds }) => median(speeds[i]!));
      const least = Math.min(...medians);
      const worst = `${among[medians.indexOf(least)]!.name}, ${least.toFixed(1)}x`;
      return `${geometricMean(medians).toFixed(1)}x (worst: ${worst})`;
    }),
  ];
  const rows = results.map(({ name, baseTimes, speeds }) => [
    WORKLOADS[name]!.title,
    milliseconds(baseTimes),
    ...speeds.map(spread),
  ]);
  if (options.all && !options.only) {
    rows.splice(HEADLINE.length, 0, summary("these four", results.slice(0, HEADLINE.length)));
  }
  if (results.length > 1) rows.push(summary(`all ${results.length}`, results));
  return table([[`Workload (${objects})`, baseName, ...rivals.map(([name]) => name)], ...rows]);
}

function interpreterTable(): string {
  console.error("measuring interpreter");
  const columns = engines.map(([, command]) => {
    const [plain, ...rest] = measure(Object.keys(INTERPRETERS).map((name) => [command, name]));
    return [
      milliseconds(plain!),
      ...rest.map((times) => `${spread(ratios(times, plain!))} slower`),
    ];
  });
  return table([
    [`An interpreter (${objects})`, ...engines.map(([name]) => name)],
    ...Object.values(INTERPRETERS).map(({ title }, i) => [title, ...columns.map((c) => c[i]!)]),
  ]);
}

const names = options.only ?? (options.all ? NAMES : [...HEADLINE, "interpreter"]);
const twinned = names.filter((name) => name in WORKLOADS);
console.log(`Medians of ${options.runs} runs, with the range.`);
if (twinned.length > 0) console.log(`\n${speedTable(twinned)}`);
if (names.includes("interpreter")) console.log(`\n${interpreterTable()}`);
for (const [name, command] of engines) {
  const [alive, after] = figures(command, "memory").map((bytes) => bytes.toFixed(0));
  console.log(`\n${name}: ${alive} bytes a two-slot object; ${after} once all are collected`);
}
