// Finds growth among Python's objects: in holders, in the number of threads, tasks or greenlets
// that wait at one line, and in dead cycles.

import { MANY_HOLDERS } from "../analysis/holder_table.ts";
import { type Suspect, suspectIf } from "./finding.ts";
import { MIN_GROWTH, type Row, type Series } from "./holder_series.ts";
import type { Observation } from "./observations.ts";
import { correlation } from "./statistics.ts";
import { endOfStartUp, trendOf } from "./trend.ts";

/**
 * Fewer new waiters are not a leak, since a pool of threads or connections can fill that slowly.
 */
const MIN_WAITERS = 20;
/** Two series with at least this correlation are taken to have a common cause. */
export const MIN_CORRELATION = 0.95;
/** A holder that loses this share of its growth between two snapshots has been trimmed. */
const TRIMMED_SHARE = 0.05;

export function objectSuspects(
  observations: readonly Observation[],
  rows: readonly Row[],
): Suspect[] {
  const times = observations.map(({ time }) => time);
  const unclaimed = new Set(rows);
  const waiterSuspects = observations.at(-1)!.summary.waiters.flatMap(
    ({ kind, place, count: waiting }) => {
      const counts = observations.map(({ summary }) =>
        summary.waiters.find((each) => each.kind === kind && each.place === place)?.count ?? 0
      );
      const waiters = trendOf(times, counts, MIN_WAITERS);
      if (waiters.kind === "flat") return [];
      const parts = [...unclaimed].filter((row) => belongsToWaiters(times, row, counts));
      for (const row of parts) unclaimed.delete(row);
      const sum = (field: "growth" | "perMinute") =>
        parts.reduce((total, { trend }) => total + trend[field], 0);
      const isCertain = waiters.kind === "growing" ||
        parts.some(({ trend }) => trend.kind === "growing");
      const totals = { growth: sum("growth"), perMinute: sum("perMinute") };
      return suspectIf(
        { kind: isCertain ? "growing" : "unclear", ...totals },
        { kind, count: waiters.growth, waiting, place },
      );
    },
  );
  return [...waiterSuspects, ...[...unclaimed].flatMap((row) => holderSuspect(times, row))];
}

/**
 * Whether the row is the waiters' variables, or state that a library keeps for each waiter. Such a
 * row gains a small whole number of items for each new waiter.
 */
function belongsToWaiters(times: readonly number[], row: Row, counts: readonly number[]): boolean {
  const { latest, items } = row.series;
  if (latest?.origin === "own module") return false;
  const growthOf = (values: readonly number[]) => trendOf(times, values, 1).growth;
  const perWaiter = growthOf(items) / growthOf(counts);
  // Zero items per waiter is a registry whose items count for another holder. Its size is compared.
  const isSmallInteger = Math.abs(perWaiter - Math.round(perWaiter)) <= 0.1 && perWaiter < 4.5;
  return isSmallInteger &&
    correlation(perWaiter < 0.5 ? row.sizes : items, counts) >= MIN_CORRELATION * 0.9;
}

function holderSuspect(times: readonly number[], { series, sizes, trend }: Row): Suspect[] {
  const steady = sizes.slice(endOfStartUp(times));
  const isTrimmed = steady.some((size, i) => steady[i - 1]! - size >= TRIMMED_SHARE * trend.growth);
  const count = trendOf(times, series.items, MIN_GROWTH.items).growth;
  return suspectIf(trend, {
    kind: series.latest?.origin === "unowned" ? "unowned" : "held",
    ...series.latest?.example ?? { pattern: MANY_HOLDERS },
    count: count > 0 ? count : undefined,
    isTrimmed: isTrimmed || undefined,
    allocatedAt: growingSite(times, series),
  });
}

/** Returns the allocation site that grew most, which need not be the holder's largest site. */
export function growingSite(times: readonly number[], series: Series): string | undefined {
  const before = new Map(series.states[endOfStartUp(times)]?.sites);
  const gain = ([site, bytes]: [string, number]) => bytes - (before.get(site) ?? 0);
  return series.latest?.sites.toSorted((a, b) => gain(b) - gain(a))[0]?.[0];
}

/** Dead cycles accumulate between collections in any program, so they leak only if none runs. */
export function deadSuspects(
  observations: readonly Observation[],
  isCollecting: boolean,
): Suspect[] {
  const dead = observations.map(({ summary }) => summary.dead);
  const trend = trendOf(observations.map(({ time }) => time), dead, MIN_GROWTH.bytes);
  return suspectIf(trend, { kind: "dead" })
    .map(({ finding, isLeak }) => ({ finding, isLeak: isLeak && !isCollecting }));
}
