// What one process's recording says: its leaks, and what its collections cost.

import { liveness } from "../analysis/liveness.ts";
import { DEFAULT_LIMIT, type ListOptions } from "../analysis/why.ts";
import { readSnapshot } from "../snapshot/files.ts";
import type { Graph } from "../snapshot/graph.ts";
import { graphOf } from "../snapshot/snapshot.ts";
import { ifGone, type ProcessRecord, readRecording } from "./folder.ts";
import { type Gain, Holders } from "./holders.ts";
import { type Moment, momentsOf } from "./moments.ts";
import type { Sample } from "./timeline.ts";
import { MIN_SNAPSHOTS, thirdsOf, type Trend, trendOf } from "./trend.ts";

/** Less growth than this, in bytes, is no finding. */
const NOISE = { objects: 32_000, levelled: 500_000, outside: 4_000_000 };
const ATTEMPTS = 3;

export interface Leak extends Partial<Gain> {
  /** Objects that something holds, dead cycles that nothing collects, or memory of no object. */
  readonly kind: "held" | "dead" | "outside";
  /** Since the warm-up. */
  readonly bytes: number;
  readonly bytesPerMinute: number;
}

export interface Collections {
  readonly generation: number;
  readonly count: number;
  readonly seconds: number;
  readonly longest: number;
}

export interface Verdict extends Findings {
  readonly pid: number;
  readonly parent: number;
  readonly command: readonly string[];
  readonly started: number;
  readonly seconds: number;
  readonly snapshots: number;
  /** Why each missing snapshot could not be written. */
  readonly lost: readonly string[];
  readonly collections: readonly Collections[];
}

interface Findings {
  /** False if there are too few snapshots to tell. */
  readonly isJudged: boolean;
  /** The most bytes first. */
  readonly leaks: readonly Leak[];
  /** What grew and then stopped. */
  readonly levelled: readonly { pattern: string; bytes: number }[];
  /** The bytes of all objects, at each snapshot that was read. */
  readonly explained: readonly (readonly [time: number, bytes: number])[];
  /** The snapshot that the paths and addresses are from. */
  readonly file?: string;
}

export interface Judged {
  readonly record: ProcessRecord;
  readonly verdict: Verdict;
}

/** Every process of a recording, those that leak most first. */
export async function judge(folder: string, options: ListOptions = {}): Promise<Judged[]> {
  const all: Judged[] = [];
  for (let record of await readRecording(folder)) {
    let findings: Findings | undefined;
    // While `run` goes on, it may remove a snapshot before we have read it.
    for (let attempt = 1; !findings; attempt++) {
      const reading = findingsIn(momentsOf(record), options.limit ?? DEFAULT_LIMIT);
      findings = await (attempt < ATTEMPTS ? reading.catch(ifGone(undefined)) : reading);
      if (findings) break;
      const isSame = ({ pid, started }: ProcessRecord) =>
        pid === record.pid && started === record.started;
      record = (await readRecording(folder)).find(isSame) ?? { ...record, snapshots: [] };
    }
    all.push({ record, verdict: { ...summaryOf(record), ...findings } });
  }
  const worst = ({ verdict }: Judged) => verdict.leaks[0]?.bytes ?? 0;
  return all.sort((a, b) => worst(b) - worst(a));
}

function summaryOf(record: ProcessRecord): Omit<Verdict, keyof Findings> {
  const { pid, parent, command, started, samples, snapshots, losses } = record;
  const seconds = (samples.at(-1)?.time ?? started) - started;
  const collections = (samples[0]?.collections ?? []).map((_, i) => collectionsOf(samples, i));
  return {
    pid,
    parent,
    command,
    started,
    seconds,
    snapshots: snapshots.length,
    lost: losses,
    collections,
  };
}

function collectionsOf(samples: readonly Sample[], generation: number): Collections {
  let [count, seconds, longest] = [0, 0, 0];
  for (const { collections, pauses } of samples) {
    count += collections[generation]?.[0] ?? 0;
    seconds += collections[generation]?.[1] ?? 0;
    for (const [, length, age] of pauses) {
      if (age === generation) longest = Math.max(longest, length);
    }
  }
  return { generation, count, seconds, longest };
}

async function findingsIn(moments: Moment[], limit: number): Promise<Findings> {
  if (moments.length < MIN_SNAPSHOTS) {
    return { isJudged: false, leaks: [], levelled: [], explained: [] };
  }
  const times = moments.map(({ time }) => time);
  const [[middle], last] = [thirdsOf(times), moments.length - 1];
  const read = async (i: number) => graphOf(await readSnapshot(moments[i]!.file.path));
  const kept = new Map([[middle, await read(middle)], [last, await read(last)]]);
  const holders = new Holders(kept.get(middle)!, kept.get(last)!);
  const measures: Measure[] = [];
  for (const i of moments.keys()) measures.push(measure(kept.get(i) ?? await read(i), holders));

  const trend = (size: (measure: Measure) => number, noise: number) =>
    trendOf(times, measures.map(size), noise);
  const trends = Array.from(
    { length: holders.count },
    (_, holder) => trend(({ held }) => held[holder]!, NOISE.objects),
  );
  const chosen = (kind: Trend["kind"], least: number) =>
    [...trends.entries()].filter(([, each]) => each.kind === kind && each.growth >= least)
      .sort(([, a], [, b]) => b.growth - a.growth).slice(0, limit);
  const [growing, levelled] = [chosen("growing", 0), chosen("levelled", NOISE.levelled)];
  const gains = holders.gains(
    new Map([...growing, ...levelled].map(([holder, { growth }]) => [holder, growth])),
  );
  const leak = (
    kind: Leak["kind"],
    { kind: shape, growth, perMinute }: Trend,
    gain?: Gain,
  ): Leak[] =>
    shape === "growing" ? [{ kind, bytes: growth, bytesPerMinute: perMinute, ...gain }] : [];

  // Dead cycles pile up between full collections in any program, so they count only with none at all.
  const isCollecting = moments[last]!.collections > moments[middle]!.collections;
  // The allocator's own overhead grows with the objects.
  const overhead = Math.max(0, measures[last]!.total - measures[middle]!.total);
  const leaks = [
    ...growing.flatMap(([holder, each]) => leak("held", each, gains.get(holder))),
    ...isCollecting ? [] : leak("dead", trend(({ dead }) => dead, NOISE.objects)),
    ...leak(
      "outside",
      trend(({ resident, total }) => resident && resident - total, NOISE.outside + overhead),
    ),
  ];
  return {
    isJudged: true,
    leaks: leaks.sort((a, b) => b.bytes - a.bytes).slice(0, limit),
    levelled: levelled.map(([holder, { growth }]) => ({
      pattern: gains.get(holder)!.pattern,
      bytes: growth,
    })),
    explained: measures.map(({ time, total }) => [time, total]),
    file: moments[last]!.file.path,
  };
}

interface Measure {
  readonly time: number;
  readonly resident: number;
  readonly total: number;
  readonly dead: number;
  readonly held: Float64Array;
}

function measure(graph: Graph, holders: Holders): Measure {
  const isLive = liveness(graph);
  return {
    time: graph.time ?? 0,
    resident: graph.resident ?? 0,
    total: graph.size.reduce((sum, size) => sum + size, 0),
    dead: graph.size.reduce((sum, size, node) => isLive[node] ? sum : sum + size, 0),
    held: holders.sizesIn(graph),
  };
}
