// Compares the pauses of profiles 3.13 and 3.12. With a path, it also draws the first workload's.

import { recordCollections } from "@pygc/debug";
import { createGc } from "@pygc/gc-api";
import { table } from "../markdown.ts";
import { pauseChart } from "./pause_chart.ts";
import { churnThrough, countWork, PAUSE_WORKLOADS, type PauseWorkload } from "./pause_workloads.ts";

const SIZE = 1_050_000;
const RUNS = 5;
/** Work is counted on host objects, which are slow, so at this fraction of the size and threshold. */
const COUNTED_SHARE = 8;
const PROFILES = ["3.12", "3.13"] as const;

function timed(profile: typeof PROFILES[number], workload: PauseWorkload) {
  const gc = createGc(profile);
  const replace = workload.build(
    gc,
    gc.heap.defineClass("Node", { slots: ["next", "prev", "up"] }),
    SIZE,
  );
  gc.collect();
  using recorder = recordCollections(gc);
  const peakDead = churnThrough(gc, replace, SIZE);
  return { ...recorder.pauses(), peakDead, collections: recorder.collections };
}

const rows = [[
  "Workload",
  "Profile",
  "Longest pause",
  "Total in gc",
  "Peak dead objects",
  `Most visited, at 1/${COUNTED_SHARE} size`,
]];
for (const [name, workload] of Object.entries(PAUSE_WORKLOADS)) {
  console.error(`measuring ${name}`);
  const runs = Array.from(
    { length: RUNS },
    () => PROFILES.map((profile) => timed(profile, workload)),
  );
  // The run with the median longest pause: one run's may be V8's or the machine's.
  const typical = PROFILES.map((_, i) =>
    runs.map((run) => run[i]!).sort((a, b) => a.max - b.max)[RUNS >> 1]!
  );
  const [whole, incremental] = PROFILES.map((profile, i) => {
    const total = Math.min(...runs.map((run) => run[i]!.total));
    return [
      typical[i]!.max,
      total,
      typical[i]!.peakDead,
      countWork(profile, workload, SIZE / COUNTED_SHARE, 1 / COUNTED_SHARE).most,
    ];
  }) as [number[], number[]];
  const cells = (figures: number[]) =>
    figures.map((each, i) => i < 2 ? `${each.toFixed(i ? 0 : 1)} ms` : each.toLocaleString("en"));
  rows.push([workload.title, "3.12", ...cells(whole)], ["", "3.13", ...cells(incremental)]);
  rows.push(["", "ratio", ...incremental.map((each, i) => (each / whole[i]!).toFixed(2))]);
  if (Deno.args[0] && name === "rings") {
    Deno.writeTextFileSync(
      Deno.args[0],
      pauseChart({ "3.12": typical[0]!.collections, "3.13": typical[1]!.collections }),
    );
  }
}
console.log(table(rows));
