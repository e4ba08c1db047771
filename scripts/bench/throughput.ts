// Times the same workloads on pygc and on CPython, in separate processes.

import { Command, Option } from "commander";
import { table } from "../markdown.ts";
import { fastestPython, installedPythons, usablePython } from "./fastest_python.ts";
import { type Group, GROUPS } from "./groups.ts";
import { positiveInteger } from "./options.ts";
import { here, outputOf, type Runtime, RUNTIMES, workerOn } from "./runtimes.ts";
import { geometricMean, median, spread } from "./statistics.ts";

const program = new Command("npm run bench --")
  .description("Prints pygc's speed relative to CPython's in the same run.")
  .option("--python <paths...>", "compare with the fastest of these (default: of those installed)")
  .option("--objects <count>", "the size of each workload", positiveInteger, 1_050_000)
  .option("--runs <count>", "the processes for each figure, taking turns", positiveInteger, 3)
  .option("--rounds <count>", "the fewest timings in each process", positiveInteger, 5)
  .addOption(new Option("--runtime <name>", "just one").choices(Object.keys(RUNTIMES)))
  .addOption(
    new Option("--only <groups...>", "just these, without Pyodide")
      .choices([...Object.keys(GROUPS), "memory"]),
  )
  .option("--all", "every group, not just headline, everyday, interpreter and memory")
  .option("--no-pyodide", "leave Pyodide out")
  .addHelpText("after", "\nExample:\n  npm run bench -- --only setting --python python3.12");
const options = program.parse(Deno.args, { from: "user" }).opts<
  {
    python?: string[];
    objects: number;
    runs: number;
    rounds: number;
    runtime?: Runtime;
    only?: string[];
    all?: true;
    pyodide: boolean;
  }
>();

/** What runs workloads, and the heading of its column. */
interface Side {
  readonly name: string;
  readonly command: readonly string[];
}

const givenPythons = options.python?.map((path) =>
  usablePython(path) ??
    program.error(`error: ${path} does not run CPython 3.7 or later`, { exitCode: 2 })
);

/** The first is what the others are compared with. */
function findPythons(): Side[] {
  const candidates = givenPythons ?? installedPythons();
  const python = fastestPython(candidates);
  const script = here("workloads.py");
  const pyodide = {
    name: "Pyodide (3.12)",
    command: [Deno.execPath(), "run", "-A", here("../pythons/pyodide.ts"), "3.12", script],
  };
  if (!python) {
    console.log("No native CPython was found, so speeds are relative to Pyodide's.");
    return [pyodide];
  }
  const native = { name: `CPython ${python.version}`, command: [python.path, script] };
  const why = candidates.length > 1 ? `, the fastest of ${candidates.length}` : "";
  console.log(`Speeds are relative to ${native.name} (${python.path})${why}.`);
  return options.pyodide && !options.only ? [native, pyodide] : [native];
}

const runtimes = options.runtime ? [options.runtime] : Object.keys(RUNTIMES) as Runtime[];
const engines: Side[] = runtimes.map((runtime) => ({
  name: `pygc, ${RUNTIMES[runtime]}`,
  command: workerOn(runtime, "worker.ts")("--expose-gc"),
}));
let pythons: Side[] | undefined;

/**
 * The median time of each run, by side and then by workload. The processes take turns, since a
 * shared machine's speed drifts.
 */
function measure(sides: Side[], { workloads, together }: Group): number[][][] {
  const names = Object.keys(workloads);
  const times = sides.map(() => names.map((): number[] => []));
  for (let run = 1; run <= options.runs; run++) {
    for (const batch of together ? [names] : names.map((name) => [name])) {
      console.error(`run ${run}: ${batch.join(", ")}`);
      sides.forEach(({ command }, side) => {
        const rounds = outputOf<number[][]>([
          ...command,
          options.objects,
          options.rounds,
          ...batch,
        ]);
        batch.forEach((name, i) => times[side]![names.indexOf(name)]!.push(median(rounds[i]!)));
      });
    }
  }
  return times;
}

function ratios(times: number[], to: number[]): number[] {
  return times.map((seconds, run) => seconds / to[run]!);
}

const milliseconds = (times: number[]) => `${Number((median(times) * 1000).toPrecision(3))} ms`;

/** A row for each workload and for each of `more`, with a column for each side. */
function groupTable(group: Group, sides: Side[], columns: string[][], ...more: string[]): string {
  const titles = [...Object.values(group.workloads).map(({ title }) => title), ...more];
  const heading = `${group.title} (${options.objects.toLocaleString("en")} objects)`;
  return table([
    [heading, ...sides.map(({ name }) => name)],
    ...titles.map((title, i) => [title, ...columns.map((column) => column[i] ?? "")]),
  ]);
}

function speedTable(group: Group): string {
  const [python, ...others] = pythons ??= findPythons();
  const sides = [python!, ...engines, ...others];
  const names = Object.keys(group.workloads);
  const [base, ...rivals] = measure(sides, group);
  const columns = rivals.map((rival) => {
    const speeds = rival.map((times, i) => ratios(base![i]!, times));
    const medians = speeds.map(median);
    const least = Math.min(...medians);
    const worst = `${names[medians.indexOf(least)]}, ${least.toFixed(2)}x`;
    return [...speeds.map(spread), `${geometricMean(medians).toFixed(2)}x (worst: ${worst})`];
  });
  const summary = names.length > 1 ? ["Geometric mean"] : [];
  return groupTable(group, sides, [base!.map(milliseconds), ...columns], ...summary);
}

function interpreterTable(group: Group): string {
  const columns = measure(engines, group).map(([plain, ...rest]) => [
    milliseconds(plain!),
    ...rest.map((times) => `${spread(ratios(times, plain!))} slower`),
  ]);
  return groupTable(group, engines, columns);
}

function memoryLines(): string {
  return engines.map(({ name, command }) => {
    if (name.includes("Deno")) {
      return `${name}: not measured, since it counts no WebAssembly memory`;
    }
    const [alive, after] = outputOf<number[]>([...command, options.objects, 1, "memory"])
      .map((bytes) => bytes.toFixed(0));
    return `${name}: ${alive} bytes a two-slot object; ${after} once all are collected`;
  }).join("\n");
}

const usual = options.all ? Object.keys(GROUPS) : ["headline", "everyday", "interpreter"];
console.log(`Medians of ${options.runs} runs, with the range.`);
for (const name of options.only ?? [...usual, "memory"]) {
  const report = name === "interpreter" ? interpreterTable : speedTable;
  console.log(`\n${name === "memory" ? memoryLines() : report(GROUPS[name]!)}`);
}
