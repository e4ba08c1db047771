// What keeps growing across one process's snapshots.

import type { Amount } from "../analysis/holder_table.ts";
import { liveness } from "../analysis/liveness.ts";
import { loadSnapshot, type RedactOptions } from "../snapshot/files.ts";
import type { Graph } from "../snapshot/graph.ts";
import { graphOf } from "../snapshot/snapshot.ts";
import { type Gain, Holders } from "./holders.ts";
import type { Moment } from "./moments.ts";
import { MIN_SNAPSHOTS, thirdsOf, type Trend, trendOf } from "./trend.ts";

/** Less growth than this, in bytes, is no finding. */
const NOISE = { objects: 32_000, levelled: 500_000, outside: 4_000_000 };
const TURNOVER_SHARE = 0.25;

export interface Leak extends Partial<Gain> {
  /** Objects that something holds, dead cycles that nothing collects, or memory of no object. */
  readonly kind: "held" | "dead" | "outside";
  /** Since the warm-up. */
  readonly bytes: number;
  readonly bytesPerMinute: number;
}

export interface Findings {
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

export async function findingsIn(
  moments: Moment[],
  limit: number,
  { redact }: RedactOptions = {},
): Promise<Findings> {
  if (moments.length < MIN_SNAPSHOTS) {
    return { isJudged: false, leaks: [], levelled: [], explained: [] };
  }
  const times = moments.map(({ time }) => time);
  const [[middle], last] = [thirdsOf(times), moments.length - 1];
  const read = async (i: number) => graphOf(await loadSnapshot(moments[i]!.file.path, { redact }));
  const kept = new Map([[middle, await read(middle)], [last, await read(last)]]);
  const holders = new Holders(kept.get(middle)!, kept.get(last)!);
  const measures: Measure[] = [];
  for (let i = middle + 1; i < last; i++) {
    const graph = await read(i);
    // What was measured with other anchors is measured again below.
    if (holders.keepThoseIn(graph)) measures.length = 0;
    measures[i] = measure(graph, holders);
  }
  for (const i of moments.keys()) measures[i] ??= measure(kept.get(i) ?? await read(i), holders);
  const trend = (size: (measure: Measure) => number, noise = NOISE.objects) =>
    trendOf(times, measures.map(size), noise);

  const gainOf = holders.gains();
  // A full cache has as many objects as before, though by chance they may be a little larger.
  const isTurnover = (holder: number, growth: number) => {
    const [before, now] = [middle, last].map((i) => measures[i]!.held.get(holder));
    return !!before && now!.count <= before.count && growth < TURNOVER_SHARE * before.size;
  };
  const trends = [...measures[last]!.held.keys()]
    .map((holder) => ({ holder, ...trend(({ held }) => held.get(holder)?.size ?? 0) }))
    .filter(({ holder, kind, growth }) => kind !== "growing" || !isTurnover(holder, growth))
    .sort((a, b) => b.growth - a.growth);
  const chosen = (kind: Trend["kind"], least = 0) =>
    trends.filter((each) => each.kind === kind && each.growth >= least).slice(0, limit)
      .map((each) => ({ trend: each, gain: gainOf(each.holder, each.growth) }));
  const growing = chosen("growing");
  // A leak's oldest items are holders too, and of course they have stopped growing.
  const levelled = chosen("levelled", NOISE.levelled).filter(({ gain }) =>
    !growing.some((leak) => gain.pattern.startsWith(leak.gain.pattern))
  );

  // Dead cycles pile up between full collections in any program, so they count only with none at
  // all.
  const isCollecting = moments[last]!.collections > moments[middle]!.collections;
  // The allocator's own overhead grows with the objects.
  const overhead = Math.max(0, measures[last]!.total - measures[middle]!.total);
  const outside = trend(
    ({ resident, total }) => resident && resident - total,
    NOISE.outside + overhead,
  );
  return {
    isJudged: true,
    leaks: [
      ...growing.flatMap(({ trend, gain }) => leakIf("held", trend, gain)),
      ...isCollecting ? [] : leakIf("dead", trend(({ dead }) => dead)),
      ...leakIf("outside", outside),
    ].sort((a, b) => b.bytes - a.bytes).slice(0, limit),
    levelled: levelled.map(({ trend, gain }) => ({ pattern: gain.pattern, bytes: trend.growth })),
    explained: measures.map(({ time, total }) => [time, total]),
    file: moments[last]!.file.path,
  };
}

function leakIf(kind: Leak["kind"], trend: Trend, gain?: Gain): Leak[] {
  if (trend.kind !== "growing") return [];
  return [{ kind, bytes: trend.growth, bytesPerMinute: trend.perMinute, ...gain }];
}

interface Measure {
  readonly time: number;
  readonly resident: number;
  readonly total: number;
  readonly dead: number;
  readonly held: ReadonlyMap<number, Amount>;
}

function measure(graph: Graph, holders: Holders): Measure {
  const isLive = liveness(graph);
  return {
    time: graph.time ?? 0,
    resident: graph.resident ?? 0,
    total: graph.size.reduce((sum, size) => sum + size, 0),
    dead: graph.size.reduce((sum, size, node) => isLive[node] ? sum : sum + size, 0),
    held: holders.amountsIn(graph),
  };
}
