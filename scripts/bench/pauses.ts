// Compares the pauses of profiles 3.13 and 3.12, on every shape.

import { Command, Option } from "commander";
import { table } from "../markdown.ts";
import { pauseChart } from "./pause_chart.ts";
import { longest, measure, type Pauses, PROFILES, total } from "./pause_figures.ts";
import { type Shape, SHAPES } from "./shapes.ts";

const LARGE = 1_000_000;
const SMALLER = [300, 3000, 100_000];

const options = new Command("deno task bench:pauses")
  .option("--runs <count>", "of each profile on each shape", Number, 5)
  .addOption(new Option("--only <names...>", "shapes").choices(Object.keys(SHAPES)))
  .option("--chart <file>", "draw the first shape's pauses, as SVG")
  .parse(Deno.args, { from: "user" })
  .opts<{ runs: number; only?: string[]; chart?: string }>();

/** Every run makes the same collections, so each collection's time is its median over the runs. */
function typical(runs: readonly Pauses[]): Pauses & { worstSeen: number } {
  const median = (i: number) =>
    runs.map((run) => run.milliseconds[i]!).sort((a, b) => a - b)[runs.length >> 1]!;
  return {
    ...runs[0]!,
    milliseconds: runs[0]!.milliseconds.map((_, i) => median(i)),
    worstSeen: longest(runs.map((run) => longest(run.milliseconds))),
  };
}

function compare(shape: Shape, size: number) {
  const scale = { size, turnover: Math.max(3 * size, 600_000) };
  const rounds = Array.from(
    { length: options.runs },
    () => PROFILES.map((profile) => measure(profile, shape, scale)),
  );
  const [whole, incremental] = PROFILES.map((_, i) => typical(rounds.map((round) => round[i]!)));
  const ratio = (figure: (pauses: Pauses) => number) => figure(incremental!) / figure(whole!);
  return {
    whole: whole!,
    incremental: incremental!,
    pause: ratio(({ milliseconds }) => longest(milliseconds)),
    pauseByWork: ratio(({ work }) => longest(work)),
    time: ratio(({ milliseconds }) => total(milliseconds)),
    peak: ratio(({ peakObjects }) => peakObjects),
  };
}

const shapes = (options.only ?? Object.keys(SHAPES)).map((name) => SHAPES[name]!);
const large = shapes.map((shape, i) => {
  console.error(`measuring: ${shape.title}`);
  const { whole, incremental, pause, pauseByWork, time, peak } = compare(shape, LARGE);
  if (options.chart && i === 0) {
    const series = { "3.12": whole.milliseconds, "3.13": incremental.milliseconds };
    Deno.writeTextFileSync(options.chart, pauseChart(series));
  }
  const [ours, theirs] = [incremental, whole].map((it) => longest(it.milliseconds).toFixed(1));
  return [
    shape.title,
    `${pause.toFixed(2)} (${ours} of ${theirs} ms)`,
    ...[pauseByWork, time, peak].map((ratio) => ratio.toFixed(2)),
    `${incremental.worstSeen.toFixed(0)} ms`,
  ];
});
const heads = ["Longest pause", "By work", "Total time", "Peak objects", "Worst seen"];
console.log(`${table([["Shape (1,000,000 objects)", ...heads], ...large])}\n`);

const smaller = SMALLER.map((size) => {
  console.error(`measuring every shape at ${size}`);
  const results = shapes.map((shape) => compare(shape, size));
  const range = (key: "time" | "peak") => {
    const ratios = results.map((result) => result[key]);
    return `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
  };
  return [size.toLocaleString("en"), range("time"), range("peak")];
});
console.log(table([["Objects", "Total time, all shapes", "Peak objects, all shapes"], ...smaller]));
