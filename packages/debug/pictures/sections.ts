// Formats each query's result as sentences and tables, for both the terminal and the HTML report.

import type { Cycles } from "../analysis/cycles.ts";
import type { Diff } from "../analysis/diff.ts";
import type { Holder } from "../analysis/groups.ts";
import type { HolderGrowth } from "../analysis/holder_growth.ts";
import type { Resident } from "../analysis/resident.ts";
import type { Top } from "../analysis/top.ts";
import type { HeldGroup, Why } from "../analysis/why.ts";
import { bytes, number, printable, signed } from "./text.ts";

export interface Table {
  /** How many of the leading columns hold numbers, and so are aligned to the right. */
  readonly numericColumns: number;
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export type Section = readonly (string | Table)[];

export function table(numericColumns: number, head: string[], rows: string[][]): Table[] {
  return rows.length > 0 ? [{ numericColumns, head, rows }] : [];
}

/** Appends the notes that are present to the text, in parentheses. */
export function withNotes(text: string, ...notes: (string | false | undefined)[]): string {
  const given = notes.filter(Boolean);
  return given.length > 0 ? `${text}  (${given.join("; ")})` : text;
}

export function allocationNote({ allocatedAt }: { allocatedAt?: string }): string | undefined {
  return allocatedAt && `allocated at ${allocatedAt}`;
}

function residentSentence(opening: string, resident: Resident, size: number): string {
  if (resident.size <= 0) return `${opening}.`;
  const percent = Math.round(100 * Math.max(0, Math.min(1, size / resident.size)));
  const sentence = `${opening}, and the objects explain ${percent}% of that.`;
  if (!resident.isMostlyOutside) return sentence;
  return `${sentence} Most of it is outside Python's objects: in an extension's memory, or freed and kept by the allocator.`;
}

export function whySection({ objects, dead, freed, holders }: Why): Section {
  const unlisted = holders.reduce((left, { count }) => left - count, objects - dead);
  return [
    `Objects: ${number(objects - dead)} alive, ${number(dead)} held only by dead cycles.${
      objects > dead ? ` Letting go of the live ones would free ${bytes(freed)}.` : ""
    }`,
    ...table(2, ["frees", "count", "held like"], holders.flatMap(groupRows)),
    ...holders.some(({ alsoHeldBy }) => alsoHeldBy.length > 0)
      ? ['Each holder after "and" must let go too.']
      : [],
    ...unlisted > 0 ? [`${number(unlisted)} more are held in other ways.`] : [],
  ];
}

function groupRows(group: HeldGroup): string[][] {
  const outside = group.outside > 0 && "also held from outside the heap";
  const other = (
    { count, path, place }: Holder,
  ) => ["", number(count), withNotes(`and ${path}`, place)];
  const path = withNotes(group.path, group.place, allocationNote(group), outside);
  return [
    [bytes(group.freed), number(group.count), path],
    ...group.alsoHeldBy.map(other),
    ...group.hasMoreHolders ? [["", "", "and others"]] : [],
  ];
}

export function topSection({ objects, size, resident, types, retainers }: Top): Section {
  return [
    `${number(objects)} objects, ${bytes(size)}.`,
    ...resident
      ? [residentSentence(`The resident size is ${bytes(resident.size)}`, resident, size)]
      : [],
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

export function cyclesSection(
  { unreachable, cycles, freed, groups, uncollectable }: Cycles,
): Section {
  return [
    `Unreachable objects: ${number(unreachable)}. Dead cycles: ${number(cycles)}.${
      cycles > 0 ? ` With all that they hold, ${bytes(freed)} would be freed.` : ""
    }`,
    ...table(
      2,
      ["frees", "cycles", "each has", "closed by"],
      groups.map((each) => [
        bytes(each.freed),
        number(each.count),
        each.shape,
        withNotes(each.closedBy.join("; "), allocationNote(each)),
      ]),
    ),
    ...table(
      1,
      ["uncollectable", "type", "because"],
      uncollectable.map(({ count, type, reason }) => [number(count), type, reason]),
    ),
  ];
}

export function diffSection({ objects, size, resident, grown, holders }: Diff): Section {
  const verdict = holders.length > 0 || resident?.isMostlyOutside
    ? ""
    : ` Nothing grew${grown.length > 0 ? " by more than noise" : ""}.`;
  return [
    `${signed(objects, number)} objects, ${signed(size, bytes)}.${verdict}`,
    ...resident
      ? [
        residentSentence(
          `The resident size changed by ${signed(resident.size, bytes)}`,
          resident,
          size,
        ),
      ]
      : [],
    ...table(2, ["size", "objects", "mainly", "held by"], holders.map(growthRow)),
    ...holders.some(({ isDead }) => isDead)
      ? ["What is in dead cycles waits for a collection. `cycles` says what closes them."]
      : [],
  ];
}

function growthRow(growth: HolderGrowth): string[] {
  const { size, count, types, pattern, mostlyIn, place } = growth;
  return [
    signed(size, bytes),
    signed(count, number),
    types.join(", "),
    withNotes(
      pattern,
      count === 0 && "grew in place",
      mostlyIn && `mostly in ${mostlyIn}`,
      place,
      allocationNote(growth),
    ),
  ];
}

export function asPlainText(section: Section): string {
  const parts = section.map((part) => typeof part === "string" ? printable(part) : aligned(part));
  return `${parts.join("\n\n")}\n`;
}

function aligned({ numericColumns, head, rows }: Table): string {
  const all = [head, ...rows].map((row) => row.map(printable));
  const widths = head.map((_, column) =>
    all.reduce((most, row) => Math.max(most, row[column]!.length), 0)
  );
  const pad = (cell: string, column: number) =>
    column < numericColumns ? cell.padStart(widths[column]!) : cell.padEnd(widths[column]!);
  return all.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
