// Findings among the objects: holders that grow, waiters that pile up, and dead cycles.

import { type Suspect, suspectIf } from "./finding.ts";
import { LEAST, type Row, type Series } from "./holder_series.ts";
import type { Moment } from "./moments.ts";
import { correlation } from "./statistics.ts";
import { endOfStartUp, trendOf } from "./trend.ts";

/** Pools of threads or connections are often this large, and take their time to fill. */
const LEAST_WAITERS = 20;
/** Two series with this correlation rise in step. */
export const IN_STEP = 0.95;
/** A holder that loses this share of its growth between two snapshots has been trimmed. */
const TRIMMED_SHARE = 0.05;

export function objectSuspects(moments: readonly Moment[], rows: readonly Row[]): Suspect[] {
  const times = moments.map(({ time }) => time);
  const left = new Set(rows);
  const piles = moments.at(-1)!.summary.waiters.flatMap(({ kind, place, count: waiting }) => {
    const counts = moments.map(({ summary }) =>
      summary.waiters.find((each) => each.kind === kind && each.place === place)?.count ?? 0
    );
    const pile = trendOf(times, counts, LEAST_WAITERS);
    if (pile.kind === "flat") return [];
    const parts = [...left].filter((row) => isPartOfPile(times, row, counts));
    for (const row of parts) left.delete(row);
    const sum = (field: "growth" | "perMinute") =>
      parts.reduce((total, { trend }) => total + trend[field], 0);
    const isCertain = pile.kind === "growing" ||
      parts.some(({ trend }) => trend.kind === "growing");
    return suspectIf(
      {
        kind: isCertain ? "growing" : "unclear",
        growth: sum("growth"),
        perMinute: sum("perMinute"),
      },
      { kind, count: pile.growth, waiting, place },
    );
  });
  return [...piles, ...[...left].flatMap((row) => holderSuspect(times, row))];
}

/** Whether the row is the waiters' variables, or what a library keeps for each of them. */
function isPartOfPile(times: readonly number[], row: Row, counts: readonly number[]): boolean {
  const { latest, items } = row.series;
  if (latest?.origin === "own module") return false;
  const growthOf = (values: readonly number[]) => trendOf(times, values, 1).growth;
  const perWaiter = growthOf(items) / growthOf(counts);
  // A row that gains no items is a registry whose items are counted for another holder.
  const isWhole = Math.abs(perWaiter - Math.round(perWaiter)) <= 0.1 && perWaiter < 4.5;
  return isWhole && correlation(perWaiter < 0.5 ? row.sizes : items, counts) >= IN_STEP * 0.9;
}

function holderSuspect(times: readonly number[], { series, sizes, trend }: Row): Suspect[] {
  const steady = sizes.slice(endOfStartUp(times));
  const isTrimmed = steady.some((size, i) => steady[i - 1]! - size >= TRIMMED_SHARE * trend.growth);
  const count = trendOf(times, series.items, LEAST.items).growth;
  return suspectIf(trend, {
    kind: series.latest?.origin === "unowned" ? "unowned" : "held",
    ...series.latest?.example ?? { pattern: "(many holders)" },
    count: count > 0 ? count : undefined,
    isTrimmed: isTrimmed || undefined,
    allocatedAt: growingSite(times, series),
  });
}

/** The line whose bytes grew most, which need not be the one that allocated most of the holder. */
export function growingSite(times: readonly number[], series: Series): string | undefined {
  const before = new Map(series.states[endOfStartUp(times)]?.sites);
  const gain = ([site, bytes]: [string, number]) => bytes - (before.get(site) ?? 0);
  return series.latest?.sites.toSorted((a, b) => gain(b) - gain(a))[0]?.[0];
}

/** Dead cycles pile up between full collections in any program, so only then are they no leak. */
export function deadSuspects(moments: readonly Moment[], isCollecting: boolean): Suspect[] {
  const dead = moments.map(({ summary }) => summary.dead);
  const trend = trendOf(moments.map(({ time }) => time), dead, LEAST.bytes);
  return suspectIf(trend, { kind: "dead" })
    .map(({ finding, isLeak }) => ({ finding, isLeak: isLeak && !isCollecting }));
}
