// Each answer as sentences and tables, which the terminal and the HTML report both show.

import type { Cycles } from "../analysis/cycles.ts";
import type { Diff } from "../analysis/diff.ts";
import type { Top } from "../analysis/top.ts";
import type { Why } from "../analysis/why.ts";
import { bytes, number, printable, signed } from "./text.ts";

export interface Table {
  /** The first `figures` columns are numbers, and the rest are text. */
  readonly figures: number;
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export type Section = readonly (string | Table)[];

function table(figures: number, head: string[], rows: string[][]): Table[] {
  return rows.length > 0 ? [{ figures, head, rows }] : [];
}

export function whySection({ objects, dead, holders }: Why): Section {
  const unlisted = holders.reduce((left, { count }) => left - count, objects - dead);
  return [
    `Objects: ${number(objects - dead)} alive, ${number(dead)} held only by dead cycles.`,
    ...table(
      1,
      ["count", "held like"],
      holders.map(({ count, path, outside }) => [
        number(count),
        outside > 0 ? `${path}  (also held from outside the heap)` : path,
      ]),
    ),
    ...unlisted > 0 ? [`${number(unlisted)} more are held in other ways.`] : [],
  ];
}

export function topSection({ objects, size, types, retainers }: Top): Section {
  return [
    `${number(objects)} objects, ${bytes(size)}.`,
    ...table(
      3,
      ["count", "size", "retained", "type"],
      types.map((each) => [number(each.count), bytes(each.size), bytes(each.retained), each.type]),
    ),
    ...table(
      1,
      ["retained", "object"],
      retainers.map(({ retained, path }) => [bytes(retained), path]),
    ),
  ];
}

export function cyclesSection({ unreachable, cycles, groups, uncollectable }: Cycles): Section {
  return [
    `Unreachable objects: ${number(unreachable)}. Dead cycles: ${number(cycles)}.`,
    ...table(
      2,
      ["cycles", "size", "each has", "closed by"],
      groups.map((
        each,
      ) => [number(each.count), bytes(each.size), each.shape, each.closedBy.join("; ")]),
    ),
    ...table(
      1,
      ["uncollectable", "type", "because"],
      uncollectable.map(({ count, type, reason }) => [number(count), type, reason]),
    ),
  ];
}

export function diffSection({ objects, size, grown }: Diff): Section {
  const rows = grown.map(({ count, size, type, holders }) => [
    signed(count, number),
    signed(size, bytes),
    type,
    holders.map(({ pattern, count }) => `${pattern} (${signed(count, number)})`).join("; "),
  ]);
  return [
    `${signed(objects, number)} objects, ${signed(size, bytes)}.${
      rows.length === 0 ? " Nothing grew." : ""
    }`,
    ...table(2, ["count", "size", "type", "held by"], rows),
  ];
}

export function asPlainText(section: Section): string {
  return `${
    section.map((part) => typeof part === "string" ? printable(part) : aligned(part)).join("\n\n")
  }\n`;
}

function aligned({ figures, head, rows }: Table): string {
  const all = [head, ...rows].map((row) => row.map(printable));
  const widths = head.map((_, column) =>
    all.reduce((most, row) => Math.max(most, row[column]!.length), 0)
  );
  const pad = (cell: string, column: number) =>
    column < figures ? cell.padStart(widths[column]!) : cell.padEnd(widths[column]!);
  return all.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
