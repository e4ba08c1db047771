// Times the same workloads on pygc and on CPython, each in a process of its own.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError, Option } from "commander";
import { buildSync } from "esbuild";
import { table } from "../markdown.ts";
import { nativePythons, versionOf } from "../pythons/native.ts";
import { WORKLOADS } from "./workloads.ts";

const HEADLINE = ["dead-rings", "live-rings", "nested-lists", "churn"];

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
  .option("--rounds <count>", "the timings in each process; the fastest counts", positiveInteger, 5)
  .addOption(new Option("--only <names...>", "workloads").choices(Object.keys(WORKLOADS)))
  .option("--all", "every workload, and not just the four headline ones")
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

/** Each command's fastest time. They take turns, since a shared machine's speed drifts. */
function fastest(commands: string[][], name: string): number[] {
  const runs = Array.from(
    { length: options.runs },
    () => commands.map((each) => figures(each, name)),
  );
  return commands.map((_, i) => Math.min(...runs.flatMap((run) => run[i]!)));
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

const names = options.only ?? (options.all ? Object.keys(WORKLOADS) : HEADLINE);
const results = names.map((name) => {
  console.error(`measuring ${name}`);
  const [seconds, ...rest] = fastest([base, ...rivals.map(([, command]) => command)], name);
  return { name, seconds: seconds!, ratios: rest.map((each) => seconds! / each) };
});
const milliseconds = (seconds: number) => `${Number((seconds * 1000).toPrecision(3))} ms`;
const times = (ratio: number) => `${ratio.toFixed(1)}x`;
const rows = results.map(({ name, seconds, ratios }) => [
  WORKLOADS[name]!.title,
  milliseconds(seconds),
  ...ratios.map((ratio) => `${times(ratio)} (${milliseconds(seconds / ratio)})`),
]);
const headline = results.filter(({ name }) => HEADLINE.includes(name));
if (headline.length === HEADLINE.length) {
  const mean = (i: number) => headline.reduce((p, { ratios }) => p * ratios[i]!, 1) ** (1 / 4);
  rows.splice(4, 0, [
    "Geometric mean of these four",
    "",
    ...rivals.map((_, i) => times(mean(i))),
  ]);
}
const title = `Workload (${options.objects.toLocaleString("en")} objects)`;
console.log(table([[title, baseName, ...rivals.map(([name]) => name)], ...rows]));
for (const [name, command] of engines) {
  const [alive, after] = figures(command, "memory").map((bytes) => bytes.toFixed(0));
  console.log(`\n${name}: ${alive} bytes a two-slot object; ${after} once all are collected`);
}
