// Combines the verdicts on a recording's processes into one answer.

import { DEFAULT_LIMIT, type ListOptions } from "../analysis/why.ts";
import { messageOf } from "../errors.ts";
import { type ProcessRecord, readRecording, readUnrecorded } from "../recording/folder.ts";
import { redactCommand, redactRecord } from "../recording/redaction.ts";
import type { Unrecorded } from "../recording/run_file.ts";
import type { SummaryOptions } from "./summary_file.ts";
import { type Answer, type Verdict, verdictOn } from "./verdict.ts";

/** A process that ended over this many seconds before another did not end in the final shutdown. */
const SHUTDOWN_SECONDS = 3;
const WORST_FIRST: readonly Answer[] = ["leak", "unknown", "no-leak"];

export interface Judged {
  readonly record: ProcessRecord;
  readonly verdict: Verdict;
  /** Whether the verdict is redacted. Code that reloads the snapshots must then redact them too. */
  readonly isRedacted: boolean;
}

export interface JudgedRecording {
  readonly answer: Answer;
  /** The processes, with the largest leak first. */
  readonly processes: readonly Judged[];
  readonly unrecorded: readonly Unrecorded[];
  /** Why the list of unrecorded Pythons could not be read, if it could not. */
  readonly damaged: readonly string[];
}

export interface JudgeOptions extends ListOptions, SummaryOptions {
  readonly onProgress?: (snapshot: number, snapshots: number) => void;
}

export async function judge(folder: string, options: JudgeOptions = {}): Promise<JudgedRecording> {
  const { limit = DEFAULT_LIMIT, redact = false, onProgress, onUnsaved } = options;
  const records = await readRecording(folder);
  const damaged: string[] = [];
  const unrecorded = await readUnrecorded(folder).catch((error): Unrecorded[] => {
    damaged.push(messageOf(error));
    return [];
  });
  const total = records.reduce((sum, { snapshots }) => sum + snapshots.length, 0);
  let done = 0;
  const onSnapshot = () => onProgress?.(++done, total);
  const processes: Judged[] = [];
  for (const record of redact ? records.map(redactRecord) : records) {
    const verdict = await verdictOn(record, { limit, redact, onSnapshot, onUnsaved });
    processes.push({ record, verdict, isRedacted: redact });
  }
  const rank = ({ verdict }: Judged) => verdict.isJudged ? WORST_FIRST.indexOf(verdict.answer) : 3;
  const worst = ({ verdict }: Judged) => verdict.leaks[0]?.bytes ?? 0;
  const isComplete = unrecorded.length === 0 && damaged.length === 0;
  return {
    answer: answerFor(processes.map(({ verdict }) => verdict), isComplete),
    processes: processes.sort((a, b) => rank(a) - rank(b) || worst(b) - worst(a)),
    unrecorded: unrecorded.map((each) =>
      redact ? { ...each, command: redactCommand(each.command) } : each
    ),
    damaged,
  };
}

function answerFor(verdicts: readonly Verdict[], isComplete: boolean): Answer {
  if (verdicts.some(({ answer }) => answer === "leak")) return "leak";
  const isClear = verdicts.some(({ answer }) => answer === "no-leak") &&
    verdicts.every((verdict) => verdict.answer === "no-leak" || isShortLived(verdict, verdicts));
  return isClear && isComplete ? "no-leak" : "unknown";
}

/**
 * Whether a process exited early, with too few snapshots to judge and nothing rising. Its memory
 * has been returned, so it does not prevent an answer of "no leak".
 */
export function isShortLived(verdict: Verdict, all: readonly Verdict[]): boolean {
  const { isJudged, rising, lost, damaged } = verdict;
  const endOf = ({ started, seconds }: Verdict) => started + seconds;
  return !isJudged && rising.length + lost.length + damaged.length === 0 &&
    all.some((other) => endOf(other) > endOf(verdict) + SHUTDOWN_SECONDS);
}
