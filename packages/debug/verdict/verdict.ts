// Decides whether one process leaks, does not leak, or cannot be judged from its recording.

import { basename } from "node:path";
import { messageOf } from "../errors.ts";
import { isGone, type ProcessRecord } from "../recording/folder.ts";
import type { Timeline } from "../recording/timeline.ts";
import { type Collections, collectionsIn } from "./collections.ts";
import { type Findings, findingsIn } from "./findings.ts";
import { type Observation, selectObservations } from "./observations.ts";
import { summaryOf, type SummaryOptions } from "./summary_file.ts";
import { endOfStartUp, SNAPSHOTS_FOR_NO_LEAK } from "./trend.ts";

/** "No leak" needs a readable snapshot within this final share of the process's life. */
const UNSEEN_SHARE = 1 / 3;

export type Answer = "leak" | "no-leak" | "unknown";

/** These fields are in the JSON of `leaks`. */
export interface Verdict extends Findings, Pick<Timeline, "stops" | "notes"> {
  readonly answer: Answer;
  /** False if there are too few snapshots to tell. */
  readonly isJudged: boolean;
  /** Whether the snapshots end long before the process did. */
  readonly endsEarly: boolean;
  readonly pid: number;
  readonly parent: number;
  readonly command: readonly string[];
  readonly started: number;
  readonly seconds: number;
  readonly snapshots: number;
  /** The number of snapshots that were readable and were selected by `selectObservations`. */
  readonly usable: number;
  /** Why each missing snapshot could not be written. */
  readonly lost: readonly string[];
  /** Each file that could not be read, with the reason. */
  readonly damaged: readonly string[];
  readonly collections: readonly Collections[];
  /** The bytes of all objects, at each snapshot that was read. */
  readonly explained: readonly (readonly [time: number, bytes: number])[];
  /** The snapshot that the paths and addresses are from. */
  readonly file?: string;
}

interface VerdictOptions extends SummaryOptions {
  /** The maximum length of each list of findings. */
  readonly limit: number;
  /** Called before each snapshot is read. */
  readonly onSnapshot?: () => void;
}

export async function verdictOn(record: ProcessRecord, options: VerdictOptions): Promise<Verdict> {
  const { pid, parent, command, started, samples, snapshots, losses, stops, notes } = record;
  const { readable, damaged } = await readObservations(record, options);
  const observations = selectObservations(readable);
  const steadySince = observations[endOfStartUp(observations.map(({ time }) => time))]?.sample
    ?.time;
  const isCollecting = steadySince === undefined ||
    collectionsIn(samples.filter(({ time }) => time > steadySince)).some(({ count }) => count > 0);
  const findings = findingsIn(observations, { limit: options.limit, isCollecting });

  const lastSeen = readable.at(-1)?.time ?? started;
  const seconds = Math.max(samples.at(-1)?.time ?? started, lastSeen) - started;
  const endsEarly = started + seconds - lastSeen > UNSEEN_SHARE * seconds;
  const leaks = findings.leaks.length > 0;
  const isJudged = leaks || observations.length >= SNAPSHOTS_FOR_NO_LEAK;
  const isClear = isJudged && !endsEarly && findings.rising.length === 0;
  return {
    answer: leaks ? "leak" : isClear ? "no-leak" : "unknown",
    ...{ pid, parent, command, started, seconds, isJudged, endsEarly },
    snapshots: snapshots.length,
    usable: observations.length,
    lost: losses,
    damaged: [...record.damaged, ...damaged],
    ...{ stops, notes, ...findings },
    collections: collectionsIn(samples),
    explained: readable.map(({ time, summary }) => [time, summary.size]),
    file: observations.at(-1)?.file.path,
  };
}

async function readObservations(
  { snapshots, samples }: ProcessRecord,
  options: VerdictOptions,
): Promise<{ readable: Observation[]; damaged: string[] }> {
  const [readable, damaged]: [Observation[], string[]] = [[], []];
  for (const file of snapshots) {
    options.onSnapshot?.();
    try {
      const summary = await summaryOf(file, options);
      const sample = samples.find(({ snapshot }) => snapshot === file.number);
      const time = sample?.time ?? summary.time;
      if (time !== undefined) readable.push({ file, summary, sample, time });
      else damaged.push(`${file.path}: neither it nor the timeline says when it was taken`);
    } catch (error) {
      // A `run` that is still recording may have pruned this snapshot since it was listed.
      if (isGone(error)) continue;
      const message = messageOf(error);
      damaged.push(message.includes(basename(file.path)) ? message : `${file.path}: ${message}`);
    }
  }
  return { readable, damaged };
}
