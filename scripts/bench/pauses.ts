// Compares the pauses of profiles 3.13 and 3.12. With a path, it also draws the first workload's.

import { recordCollections, type RecordedCollection } from "@pygc/debug";
import { createGc } from "@pygc/gc-api";
import { table } from "../markdown.ts";
import { pauseChart } from "./pause_chart.ts";
import { churnThrough, countWork, PAUSE_WORKLOADS, type PauseWorkload } from "./pause_workloads.ts";

const SIZE = 1_050_000;
const RUNS = 5;
/** Work is counted on host objects, which are slow, so at this fraction of the size and threshold. */
const COUNTED_SHARE = 8;
const PROFILES = ["3.12", "3.13"] as const;

interface Run {
  readonly collections: readonly RecordedCollection[];
  readonly peakDead: number;
}

function timed(profile: typeof PROFILES[number], workload: PauseWorkload): Run {
  const gc = createGc(profile);
  const nodes = gc.heap.defineClass("Node", { slots: ["next", "prev", "up"] });
  const replace = workload.build(gc, nodes, SIZE);
  gc.collect();
  using recorder = recordCollections(gc);
  return { peakDead: churnThrough(gc, replace, SIZE), collections: recorder.collections };
}

/** Every run makes the same collections, so the fastest of each is free of V8's own pauses. */
function ownPauses(runs: readonly Run[]): number[] {
  return runs[0]!.collections.map((_, i) =>
    Math.min(...runs.map((run) => run.collections[i]!.duration))
  );
}

const rows = [[
  "Workload",
  "Profile",
  "Longest pause",
  "Total in gc",
  "Peak dead",
  "Most visited",
  "Longest seen",
]];
for (const [name, workload] of Object.entries(PAUSE_WORKLOADS)) {
  console.error(`measuring ${name}`);
  const rounds = Array.from(
    { length: RUNS },
    () => PROFILES.map((profile) => timed(profile, workload)),
  );
  const [whole, incremental] = PROFILES.map((profile, i) => {
    const runs = rounds.map((round) => round[i]!);
    const pauses = ownPauses(runs);
    const [longest, total] = [Math.max(...pauses), pauses.reduce((sum, each) => sum + each)];
    const { most } = countWork(profile, workload, SIZE / COUNTED_SHARE, 1 / COUNTED_SHARE);
    const seen = Math.max(
      ...runs.flatMap((run) => run.collections.map(({ duration }) => duration)),
    );
    const counts = [runs[0]!.peakDead, most];
    const cells = [
      `${longest.toFixed(1)} ms`,
      `${total.toFixed(0)} ms`,
      ...counts.map((count) => count.toLocaleString("en")),
    ];
    rows.push([i === 0 ? workload.title : "", profile, ...cells, `${seen.toFixed(0)} ms`]);
    return { pauses, figures: [longest, total, ...counts] };
  });
  rows.push([
    "",
    "ratio",
    ...incremental!.figures.map((each, i) => (each / whole!.figures[i]!).toFixed(2)),
    "",
  ]);
  if (Deno.args[0] && name === "rings") {
    Deno.writeTextFileSync(
      Deno.args[0],
      pauseChart({ "3.12": whole!.pauses, "3.13": incremental!.pauses }),
    );
  }
}
console.log(table(rows));
