// What one process's recording says: its leaks, and what its collections cost.

import { DEFAULT_LIMIT, type ListOptions } from "../analysis/why.ts";
import type { RedactOptions } from "../snapshot/files.ts";
import { type Findings, findingsIn } from "./findings.ts";
import { ifGone, type ProcessRecord, readRecording, readUnrecorded } from "./folder.ts";
import { momentsOf } from "./moments.ts";
import { redactCommand, redactRecord } from "./redaction.ts";
import type { Unrecorded } from "./run_file.ts";
import type { Sample, Timeline } from "./timeline.ts";

const ATTEMPTS = 3;

export interface Collections {
  readonly generation: number;
  readonly count: number;
  readonly seconds: number;
  readonly longest: number;
}

export interface Verdict extends Findings, Pick<Timeline, "stops" | "notes"> {
  readonly pid: number;
  readonly parent: number;
  readonly command: readonly string[];
  readonly started: number;
  readonly seconds: number;
  readonly snapshots: number;
  /** Why each missing snapshot could not be written. */
  readonly lost: readonly string[];
  readonly collections: readonly Collections[];
}

export interface Judged {
  readonly record: ProcessRecord;
  readonly verdict: Verdict;
  /** If so, whoever reads the record's snapshots again must redact them too. */
  readonly isRedacted: boolean;
}

export interface JudgedRecording {
  /** Those that leak most come first. */
  readonly processes: readonly Judged[];
  readonly unrecorded: readonly Unrecorded[];
}

export async function judge(
  folder: string,
  { limit = DEFAULT_LIMIT, redact = false }: ListOptions & RedactOptions = {},
): Promise<JudgedRecording> {
  const all: Judged[] = [];
  for (let record of await readRecording(folder)) {
    let findings: Findings | undefined;
    // While `run` goes on, it may remove a snapshot before we have read it.
    for (let attempt = 1; !findings; attempt++) {
      const reading = findingsIn(momentsOf(record), limit, { redact });
      findings = await (attempt < ATTEMPTS ? reading.catch(ifGone(undefined)) : reading);
      if (findings) break;
      const isSame = ({ pid, started }: ProcessRecord) =>
        pid === record.pid && started === record.started;
      record = (await readRecording(folder)).find(isSame) ?? { ...record, snapshots: [] };
    }
    if (redact) record = redactRecord(record);
    all.push({ record, verdict: { ...summaryOf(record), ...findings }, isRedacted: redact });
  }
  const worst = ({ verdict }: Judged) => verdict.leaks[0]?.bytes ?? 0;
  const unrecorded = (await readUnrecorded(folder))
    .map((each) => redact ? { ...each, command: redactCommand(each.command) } : each);
  return { processes: all.sort((a, b) => worst(b) - worst(a)), unrecorded };
}

function summaryOf(record: ProcessRecord): Omit<Verdict, keyof Findings> {
  const { pid, parent, command, started, samples, snapshots, losses, stops, notes } = record;
  const seconds = (samples.at(-1)?.time ?? started) - started;
  const collections = (samples[0]?.collections ?? []).map((_, i) => collectionsOf(samples, i));
  return {
    pid,
    parent,
    command,
    started,
    seconds,
    snapshots: snapshots.length,
    lost: losses,
    stops,
    notes,
    collections,
  };
}

function collectionsOf(samples: readonly Sample[], generation: number): Collections {
  let [count, seconds, longest] = [0, 0, 0];
  for (const { collections, pauses } of samples) {
    count += collections[generation]?.[0] ?? 0;
    seconds += collections[generation]?.[1] ?? 0;
    for (const [, length, age] of pauses) {
      if (age === generation) longest = Math.max(longest, length);
    }
  }
  return { generation, count, seconds, longest };
}
