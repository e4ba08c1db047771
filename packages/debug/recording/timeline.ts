// A process's timeline: JSON lines, of which a full disk or a kill may have cut any short.

import { z } from "zod";
import { SnapshotError } from "../errors.ts";

const VERSIONS = [1, 2];
const START = '{"format":"pygc-timeline","version":';
const MAX_HEADER_LENGTH = 2 ** 22, MAX_LINE_LENGTH = 2 ** 16;
const amount = z.number().nonnegative();
const Mark = z.object({ format: z.literal("pygc-timeline"), version: z.number() });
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

/** Times are in seconds, and moments are counted from 1970. */
export interface Timeline {
  readonly pid: number;
  readonly parent: number;
  readonly started: number;
  readonly command: readonly string[];
  readonly samples: readonly Sample[];
  /** Why each snapshot that is missing could not be written. */
  readonly losses: readonly string[];
  /** Each time that the process wrote a snapshot itself: for how long it stopped, and why. */
  readonly stops: readonly { readonly stopped: number; readonly cause: string }[];
  /** What its snapshots leave out. */
  readonly notes: readonly string[];
}

export interface Sample {
  readonly time: number;
  /** 0 where the system does not say. */
  readonly resident: number;
  /** The processor time that the program has used. */
  readonly cpu: number;
  /** The number of the snapshot that was taken now, if one was. */
  readonly snapshot?: number;
  /** The blocks that Python's allocator has given out. Only a sample with a snapshot has this. */
  readonly blocks?: number;
  /** The number of interned strings, on the one version that never frees them. */
  readonly interned?: number;
  /** The bytes that tracing allocations takes for itself. */
  readonly tracing?: number;
  /** For each generation, since the sample before. */
  readonly collections: readonly (readonly [count: number, seconds: number])[];
  /** The longest of those collections. */
  readonly pauses: readonly (readonly [start: number, seconds: number, generation: number])[];
}

/** Nothing if not even the header has been written. */
export function parseTimeline(text: string): Timeline | undefined {
  const records = text.split(/\r\n?|\n/).map(parseLine);
  const first = records.find((record) => Mark.safeParse(record).success);
  if (!first) {
    const start = text.trimStart().split(/[\r\n]/, 1)[0]!;
    if (START.startsWith(start.slice(0, START.length))) return undefined;
    throw new SnapshotError("it does not start with a timeline's header");
  }
  const { version } = Mark.parse(first);
  if (!VERSIONS.includes(version)) {
    throw new SnapshotError(`a timeline is of version ${version}. Upgrade pygc to read it`);
  }
  const header = Header.safeParse(first).data;
  if (!header) throw new SnapshotError("a timeline's header is damaged");
  const edited = records.findIndex(isMistyped);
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

/** A line that was cut short is no JSON at all, so this one has been changed. */
function isMistyped(record: unknown): boolean {
  return record instanceof Object &&
    [Mark, Line, Loss, Stop, Note].every((kind) =>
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
