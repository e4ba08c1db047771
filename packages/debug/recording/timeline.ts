// Parses a process's timeline, which is JSON Lines. A full disk or a kill can truncate any line.

import { z } from "zod";
import { SnapshotError } from "../errors.ts";

const VERSIONS = [1, 2];
const START = '{"format":"pygc-timeline","version":';
const MAX_HEADER_LENGTH = 2 ** 22, MAX_LINE_LENGTH = 2 ** 16;
const amount = z.number().nonnegative();
const FormatTag = z.object({ format: z.literal("pygc-timeline"), version: z.number() });
const Header = z.object({
  pid: z.int(),
  parent: z.int(),
  started: amount,
  command: z.array(z.string()),
});
const Line = z.object({
  time: amount,
  resident: amount,
  cpu: z.number(),
  snapshot: z.int().optional(),
  blocks: amount.optional(),
  interned: amount.optional(),
  tracing: amount.optional(),
  collections: z.array(z.tuple([amount, amount])),
  pauses: z.array(z.tuple([amount, amount, z.int()])),
});
const Loss = z.object({ lost: z.string() });
const Stop = z.object({ stopped: amount, cause: z.string() });
const Note = z.object({ note: z.string() });

/** Durations are in seconds, and timestamps are in seconds since the Unix epoch. */
export interface Timeline {
  readonly pid: number;
  readonly parent: number;
  readonly started: number;
  readonly command: readonly string[];
  readonly samples: readonly Sample[];
  /** The reason for each snapshot that could not be written. */
  readonly losses: readonly string[];
  /** For each snapshot written in place: how long it stopped the program, and why. */
  readonly stops: readonly { readonly stopped: number; readonly cause: string }[];
  /** Notes on what this process's snapshots leave out. */
  readonly notes: readonly string[];
}

export interface Sample {
  readonly time: number;
  /** The resident set size in bytes, or 0 where the system does not report it. */
  readonly resident: number;
  /** The processor time that the program has used. */
  readonly cpu: number;
  /** The number of the snapshot that was taken now, if one was. */
  readonly snapshot?: number;
  /** The result of sys.getallocatedblocks(). Only a sample with a snapshot has this. */
  readonly blocks?: number;
  /** The number of interned strings. Only 3.12, which never frees them, reports this. */
  readonly interned?: number;
  /** The bytes that tracemalloc itself uses. */
  readonly tracing?: number;
  /** The collections of each generation since the previous sample. */
  readonly collections: readonly (readonly [count: number, seconds: number])[];
  /** The longest of those collections. */
  readonly pauses: readonly (readonly [start: number, seconds: number, generation: number])[];
}

/** Returns undefined if the header has not been completely written yet. */
export function parseTimeline(text: string): Timeline | undefined {
  const records = text.split(/\r\n?|\n/).map(parseLine);
  const first = records.find((record) => FormatTag.safeParse(record).success);
  if (!first) {
    const start = text.trimStart().split(/[\r\n]/, 1)[0]!;
    if (START.startsWith(start.slice(0, START.length))) return undefined;
    throw new SnapshotError("it does not start with a timeline's header");
  }
  const { version } = FormatTag.parse(first);
  if (!VERSIONS.includes(version)) {
    throw new SnapshotError(`a timeline is of version ${version}. Upgrade pygc to read it`);
  }
  const header = Header.safeParse(first).data;
  if (!header) throw new SnapshotError("a timeline's header is damaged");
  const edited = records.findIndex(hasWrongShape);
  if (edited >= 0) throw new SnapshotError(`line ${edited + 1} is damaged`);
  return {
    ...header,
    samples: records.flatMap((record) => Line.safeParse(record).data ?? [])
      .sort((a, b) => a.time - b.time),
    losses: records.flatMap((record) => Loss.safeParse(record).data?.lost ?? []),
    stops: records.flatMap((record) => Stop.safeParse(record).data ?? []),
    notes: records.flatMap((record) => Note.safeParse(record).data?.note ?? []),
  };
}

/** Whether a line is valid JSON of the wrong shape, which means an edit and not a truncation. */
function hasWrongShape(record: unknown): boolean {
  return record instanceof Object &&
    [FormatTag, Line, Loss, Stop, Note].every((kind) =>
      kind.safeParse(record).error?.issues.some(({ code }) => code === "invalid_type")
    );
}

function parseLine(line: string, position: number): unknown {
  // Only the header can be long. Parsing megabytes of nested brackets would take gigabytes.
  if (line.length > (line.includes('"pygc-timeline"') ? MAX_HEADER_LENGTH : MAX_LINE_LENGTH)) {
    throw new SnapshotError(`line ${position + 1} is damaged: it is far too long`);
  }
  try {
    return JSON.parse(line.trim());
  } catch {
    return undefined;
  }
}
