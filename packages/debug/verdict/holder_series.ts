// Follows each holder through a process's summaries, and finds the ones that grow.

import type { Holder, Summary } from "./summary.ts";
import { endOfStartUp, type Trend, trendOf } from "./trend.ts";

/** The least growth of a leak, in bytes and in items, and of what is said to have levelled off. */
export const LEAST = { bytes: 32_000, items: 4, levelled: 500_000 };
const ITEM_STEPS = ["[*]", ".<key>", ".<member>"];

/** One holder over time. It has 0 for a snapshot in which it is missing or very small. */
export class Series {
  readonly children: Map<string, Series> = new Map();
  readonly sizes: number[];
  readonly items: number[];
  readonly states: (Holder | undefined)[] = [];

  constructor(length: number) {
    this.sizes = new Array<number>(length).fill(0);
    this.items = this.sizes.slice();
  }

  /** Nothing for the series of the whole heap. */
  get latest(): Holder | undefined {
    return this.states.at(-1);
  }

  /** This series and all that are below it. */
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

/** The series of all live objects, with that of each holder below it. */
export function seriesOf(summaries: readonly Summary[]): Series {
  const top = new Series(summaries.length);
  summaries.forEach(({ holders, size, dead }, i) => {
    top.sizes[i] = size - dead;
    const byPosition: Series[] = [];
    for (const holder of holders) {
      const { children } = byPosition[holder.parent] ?? top;
      const series = children.get(holder.step) ?? new Series(summaries.length);
      children.set(holder.step, series);
      series.sizes[i]! += holder.size;
      series.items[i]! += holder.items;
      series.states[i] = holder;
      byPosition.push(series);
    }
  });
  return top;
}

/**
 * Goes down the tree to the first holder whose items become more: that is the container that leaks.
 * Each holder is tried, since a small leak does not show in the sum with a large sawtooth.
 */
export function growingRows(times: readonly number[], series: Series): Row[] {
  const rowIf = (named: Series, sizes: readonly number[]): Row[] => {
    const trend = trendOf(times, sizes, LEAST.bytes);
    return trend.kind === "flat" ? [] : [{ series: named, sizes, trend }];
  };
  const children = [...series.children.values()].filter(({ sizes }) => moves(sizes));
  const itemsTrend = ({ items }: Series) => trendOf(times, items, LEAST.items).kind;
  const gainsItems = (each: Series) => itemsTrend(each) !== "flat";
  // A container's own array, its keys and its values are one leak, named after the largest part.
  const [items] = children.filter((child) => isItem(child) && gainsItems(child))
    .sort((a, b) => rangeOf(b.sizes) - rangeOf(a.sizes));
  const container = gainsItems(series) ? series : items;
  const [whole] = container ? rowIf(container, series.sizes) : [];
  if (whole?.trend.kind === "growing" && itemsTrend(container!) === "growing") return [whole];

  const below = children.flatMap((child) => growingRows(times, child));
  if (whole && !below.some(({ trend }) => trend.kind === "growing")) return [whole];
  // What is left has grown in place, as a bytearray does, or in many holders that are each small.
  const rest = children.reduce((left, child) => minus(left, child.sizes), series.sizes);
  // A full cache's table is still resized now and then, which does not make it a leak.
  const rows = [
    ...below,
    ...rowIf(series, rest).map(children.some(isItem) ? inDoubt : (row) => row),
  ];
  // Objects that pass from holder to holder, as from a queue to a variable, grow only in the sum.
  if (rows.some(({ trend }) => trend.kind === "growing")) return rows;
  const [sum] = rowIf(series, series.sizes);
  if (sum?.trend.kind !== "growing") return rows;
  const most = rows.find(({ trend }) => trend.growth >= sum.trend.growth / 2);
  // A heap that grows everywhere and nowhere in particular is most likely still importing.
  if (!most && !series.latest) return [inDoubt(sum)];
  return [{ ...sum, series: most?.series ?? series }];
}

function inDoubt(row: Row): Row {
  return { ...row, trend: { ...row.trend, kind: "unclear" } };
}

/** What grew much and then stopped, outside the given rows. */
export function levelledOff(times: readonly number[], series: Series, rows: Row[]): Series[] {
  const growth = ({ sizes }: Series) => sizes.at(-1)! - sizes[0]!;
  if (rows.some((row) => row.sizes === series.sizes || row.series === series)) return [];
  const large = [...series.children.values()].filter((child) => growth(child) >= LEAST.levelled);
  if (large.length > 0 && series.items.at(-1)! < series.items[0]! + LEAST.items) {
    return large.flatMap((child) => levelledOff(times, child, rows));
  }
  const late = series.sizes.slice(Math.max(endOfStartUp(times), times.length - 3));
  const isLevel = growth(series) >= LEAST.levelled && rangeOf(late) <= growth(series) / 10;
  return isLevel && series.latest ? [series] : [];
}

export function minus(values: readonly number[], others: readonly number[]): number[] {
  return values.map((value, i) => value - others[i]!);
}

function isItem({ latest }: Series): boolean {
  return ITEM_STEPS.includes(latest!.step);
}

function moves(sizes: readonly number[]): boolean {
  return rangeOf(sizes) >= LEAST.bytes / 4;
}

function rangeOf(values: readonly number[]): number {
  return Math.max(...values) - Math.min(...values);
}
