// Formats one process's findings as tables, with a description in each row.

import { type Finding, isInObjects } from "../verdict/finding.ts";
import type { Findings } from "../verdict/findings.ts";
import { allocationNote, type Section, table, withNotes } from "./sections.ts";
import { bytes, number, signed } from "./text.ts";

const HEAD = ["grew by", "a minute", "held like"];

export function findingsSection({ leaks, rising, objectGrowth, otherGrowth }: Findings): Section {
  const all = [...leaks, ...rising];
  if (all.length === 0) return [];
  const rest = all.some(isInObjects)
    ? `: the rows above, and ${signed(otherGrowth, bytes)} elsewhere`
    : "";
  const tracingWouldHelp = all.some(({ pattern, cause }) => pattern ?? cause) &&
    !all.some(({ allocatedAt }) => allocatedAt);
  return [
    ...table(2, HEAD, leaks.map(row)),
    ...rising.length > 0 ? ["These are rising, but may yet level off:"] : [],
    ...table(2, HEAD, rising.map(row)),
    `After the start-up, Python's objects changed by ${signed(objectGrowth, bytes)}${rest}.`,
    ...tracingWouldHelp
      ? ["For the line of your code that allocates each, record with --trace-allocations."]
      : [],
  ];
}

function row(finding: Finding): string[] {
  return [signed(finding.bytes, bytes), signed(finding.bytesPerMinute, bytes), describe(finding)];
}

function describe(finding: Finding): string {
  const { kind, pattern, type, place, cause, count = 0, waiting = 0, isTrimmed } = finding;
  switch (kind) {
    case "held":
      return withNotes(
        type ? `${pattern} -> ${type}` : pattern!,
        isTrimmed && "trimmed now and then, and still rising",
        place,
        allocationNote(finding),
      );
    case "unowned": {
      const objects = pattern
        ? `${pattern} -> ${type}`
        : `about ${number(count)} untracked objects, such as strings`;
      const text = `${objects}: held by no Python object, but by C code or a missing Py_DECREF`;
      return withNotes(text, allocationNote(finding));
    }
    case "threads":
    case "tasks":
    case "greenlets":
      return `${kind} pile up: ${number(waiting)} wait in ${place}`;
    case "dead":
      return "dead cycles that no collection has freed";
    case "interned":
      return `${number(count)} more interned strings, which CPython 3.12 never frees ` +
        "(sys.intern, pathlib and setattr make them)";
    case "outside": {
      if (!cause) return "memory outside Python's objects: an extension's, or the allocator's";
      const owner = type ? `${cause}, which holds ${type}` : cause;
      return withNotes(
        `memory outside Python's objects, likely of ${owner}`,
        allocationNote(finding),
      );
    }
  }
}
