// Follows each holder through a process's summaries, and finds the ones that grow.

import { ITEM_STEPS } from "../analysis/paths.ts";
import type { Holder, Summary } from "./summary.ts";
import { endOfStartUp, type Trend, trendOf } from "./trend.ts";

/**
 * The minimum growth of a leak, in bytes and in items, and of a holder reported as levelled off.
 */
export const MIN_GROWTH = { bytes: 32_000, items: 4, levelled: 500_000 };

/** One holder's time series. A value is 0 where the snapshot's summary omits the holder. */
export class Series {
  readonly children: Map<string, Series> = new Map();
  readonly sizes: number[];
  readonly items: number[];
  readonly states: (Holder | undefined)[] = [];

  constructor(length: number) {
    this.sizes = new Array<number>(length).fill(0);
    this.items = this.sizes.slice();
  }

  /** The holder in the last summary that has it. The series of the whole heap has no holder. */
  get latest(): Holder | undefined {
    return this.states.at(-1);
  }

  /** Returns this series and its descendants, parents first. */
  all(): Series[] {
    return [this, ...[...this.children.values()].flatMap((child) => child.all())];
  }
}

/** A holder that grows. No two rows count the same bytes. */
export interface Row {
  readonly series: Series;
  readonly sizes: readonly number[];
  readonly trend: Trend;
}

/** Returns the series of the whole live heap, with each holder's series as a descendant. */
export function seriesOf(summaries: readonly Summary[]): Series {
  const root = new Series(summaries.length);
  summaries.forEach(({ holders, size, dead }, i) => {
    root.sizes[i] = size - dead;
    const byPosition: Series[] = [];
    for (const holder of holders) {
      const { children } = byPosition[holder.parent] ?? root;
      const series = children.get(holder.step) ?? new Series(summaries.length);
      children.set(holder.step, series);
      series.sizes[i]! += holder.size;
      series.items[i]! += holder.items;
      series.states[i] = holder;
      byPosition.push(series);
    }
  });
  return root;
}

/**
 * Descends the tree to the first holder that gains items, since that is the container that leaks.
 * Flat holders are descended too, because a large sawtooth can hide a small leak in their total.
 */
export function growingRows(times: readonly number[], series: Series): Row[] {
  const rowIfRising = (named: Series, sizes: readonly number[]): Row[] => {
    const trend = trendOf(times, sizes, MIN_GROWTH.bytes);
    return trend.kind === "flat" ? [] : [{ series: named, sizes, trend }];
  };
  const children = [...series.children.values()].filter(({ sizes }) => varies(sizes));
  const itemsTrend = ({ items }: Series) => trendOf(times, items, MIN_GROWTH.items).kind;
  const gainsItems = (each: Series) => itemsTrend(each) !== "flat";
  // A container's storage, keys and values are one leak, named after the part that varies most.
  const [items] = children.filter((child) => isItem(child) && gainsItems(child))
    .sort((a, b) => rangeOf(b.sizes) - rangeOf(a.sizes));
  const container = gainsItems(series) ? series : items;
  const [whole] = container ? rowIfRising(container, series.sizes) : [];
  if (whole?.trend.kind === "growing" && itemsTrend(container!) === "growing") return [whole];

  const below = children.flatMap((child) => growingRows(times, child));
  if (whole && !below.some(({ trend }) => trend.kind === "growing")) return [whole];
  // The remainder grew in place, as a bytearray does, or in many holders that are each small.
  const rest = children.reduce((left, child) => minus(left, child.sizes), series.sizes);
  // A container's own growth is only "unclear", since a full cache still resizes its table.
  const rows = [
    ...below,
    ...rowIfRising(series, rest).map(children.some(isItem) ? asUnclear : (row) => row),
  ];
  // Objects that move between holders, as from a queue to a variable, show growth only in the sum.
  if (rows.some(({ trend }) => trend.kind === "growing")) return rows;
  const [sum] = rowIfRising(series, series.sizes);
  if (sum?.trend.kind !== "growing") return rows;
  const most = rows.find(({ trend }) => trend.growth >= sum.trend.growth / 2);
  // If the whole heap grows and no holder stands out, the program is most likely still importing.
  if (!most && !series.latest) return [asUnclear(sum)];
  return [{ ...sum, series: most?.series ?? series }];
}

function asUnclear(row: Row): Row {
  return { ...row, trend: { ...row.trend, kind: "unclear" } };
}

/** Returns the holders that grew substantially and then stopped, other than those in `rows`. */
export function levelledOff(times: readonly number[], series: Series, rows: Row[]): Series[] {
  const growth = ({ sizes }: Series) => sizes.at(-1)! - sizes[0]!;
  if (rows.some((row) => row.sizes === series.sizes || row.series === series)) return [];
  const large = [...series.children.values()].filter((child) =>
    growth(child) >= MIN_GROWTH.levelled
  );
  if (large.length > 0 && series.items.at(-1)! < series.items[0]! + MIN_GROWTH.items) {
    return large.flatMap((child) => levelledOff(times, child, rows));
  }
  const late = series.sizes.slice(Math.max(endOfStartUp(times), times.length - 3));
  const isLevel = growth(series) >= MIN_GROWTH.levelled && rangeOf(late) <= growth(series) / 10;
  return isLevel && series.latest ? [series] : [];
}

export function minus(values: readonly number[], others: readonly number[]): number[] {
  return values.map((value, i) => value - others[i]!);
}

function isItem({ latest }: Series): boolean {
  return ITEM_STEPS.includes(latest!.step);
}

function varies(sizes: readonly number[]): boolean {
  return rangeOf(sizes) >= MIN_GROWTH.bytes / 4;
}

function rangeOf(values: readonly number[]): number {
  return Math.max(...values) - Math.min(...values);
}
