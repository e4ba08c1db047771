// Compares the stalls of profiles 3.13 and 3.12 on every shape, each run in a fresh process.

import { Command, Option } from "commander";
import { table } from "../markdown.ts";
import { positiveInteger, regularExpression } from "./options.ts";
import { pauseChart } from "./pause_chart.ts";
import {
  type Pauses,
  type Profile,
  PROFILES,
} from "../../packages/gc-api/testing/pause_figures.ts";
import { outputOf, type Runtime, RUNTIMES, workerOn } from "./runtimes.ts";
import { SHAPES } from "../../packages/gc-api/testing/shapes.ts";
import { geometricMean, median } from "./statistics.ts";

const SMALL_SEMI_SPACE = "--max-semi-space-size=1";

const program = new Command("deno task bench:pauses")
  .description("Prints the longest stall between two steps of a program, on 3.13 over 3.12.")
  .option("--objects <count>", "the size of each shape", positiveInteger, 1_000_000)
  .option("--runs <count>", "the processes for each figure, taking turns", positiveInteger, 3)
  .option("--only <regex>", "the shapes whose names match", regularExpression)
  .addOption(new Option("--runtime <name>").choices(Object.keys(RUNTIMES)).default("deno"))
  .option("--chart <file>", `draw the first shape's stalls with ${SMALL_SEMI_SPACE}, as SVG`);
const options = program.parse(Deno.args, { from: "user" })
  .opts<{ objects: number; runs: number; only?: RegExp; runtime: Runtime; chart?: string }>();

const names = Object.keys(SHAPES).filter((name) => options.only?.test(name) ?? true);
if (names.length === 0) {
  const known = Object.keys(SHAPES).join(", ");
  program.error(`error: ${options.only} matches none of the shapes: ${known}`, { exitCode: 2 });
}

type Runs = Record<Profile, Pauses[]>;

const worker = workerOn(options.runtime, "pause_worker.ts");

/** The profiles take turns, since a shared machine's speed drifts. */
function runsOf(name: string, ...flags: string[]): Runs {
  const runs: Runs = { "3.12": [], "3.13": [] };
  for (let i = 0; i < options.runs; i++) {
    for (const profile of PROFILES) {
      runs[profile].push(outputOf([...worker(...flags), profile, name, options.objects]));
    }
  }
  return runs;
}

const results = names.map((name) => {
  console.error(`measuring ${name}`);
  return { name, byDefault: runsOf(name), small: runsOf(name, SMALL_SEMI_SPACE) };
});

interface Column {
  readonly head: string;
  readonly setting: "byDefault" | "small";
  readonly figure: (run: Pauses) => number;
}

/** A row for each shape, and then the mean and the worst. `unit` shows the figures themselves. */
function ratioTable(title: string, columns: Column[], unit?: string): string {
  const cells = columns.map(({ setting, figure }) => {
    const pairs = results.map((result) =>
      PROFILES.map((profile) => median(result[setting][profile].map(figure))) as [number, number]
    );
    const ratios = pairs.map(([whole, incremental]) => incremental / whole);
    const worst = Math.max(...ratios);
    return [
      ...pairs.map(([whole, incremental], i) =>
        ratios[i]!.toFixed(2) +
        (unit ? ` (${incremental.toFixed(1)} of ${whole.toFixed(1)} ${unit})` : "")
      ),
      geometricMean(ratios).toFixed(2),
      `${worst.toFixed(2)} (${names[ratios.indexOf(worst)]})`,
    ];
  });
  const titles = [...names.map((name) => SHAPES[name]!.title), "Geometric mean", "Worst"];
  return table([
    [`${title} (${options.objects.toLocaleString("en")} objects)`, ...columns.map((c) => c.head)],
    ...titles.map((rowTitle, i) => [rowTitle, ...cells.map((column) => column[i]!)]),
  ]);
}

const growing = (run: Pauses) => Math.max(...run.growing);
const steady = (run: Pauses) => Math.max(...run.steady);

console.log(`3.13 over 3.12 on ${RUNTIMES[options.runtime]}, as medians of ${options.runs} runs.`);
console.log(`"1 MB" is with V8's ${SMALL_SEMI_SPACE}.\n`);
console.log(ratioTable("Longest stall", [
  { head: "Growing", setting: "byDefault", figure: growing },
  { head: "Steady", setting: "byDefault", figure: steady },
  { head: "Growing, 1 MB", setting: "small", figure: growing },
  { head: "Steady, 1 MB", setting: "small", figure: steady },
], "ms"));
console.log();
console.log(ratioTable("Collections of the steady heap", [
  { head: "Longest, by work", setting: "byDefault", figure: (run) => run.longestWork },
  { head: "Total time", setting: "byDefault", figure: (run) => run.totalTime },
  { head: "Peak objects", setting: "byDefault", figure: (run) => run.peakObjects },
]));

if (options.chart) {
  // Each profile is drawn from the run whose longest stall is the median.
  const series = PROFILES.map((profile) => {
    const runs = results[0]!.small[profile].map((run) => [...run.growing, ...run.steady]);
    runs.sort((a, b) => Math.max(...a) - Math.max(...b));
    return [profile, runs[runs.length >> 1]!];
  });
  Deno.writeTextFileSync(options.chart, pauseChart(Object.fromEntries(series)));
}
