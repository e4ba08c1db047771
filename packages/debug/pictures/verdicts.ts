// Formats a recording's verdicts as sentences and tables.

import { isShortLived, type JudgedRecording } from "../verdict/judge.ts";
import { SNAPSHOTS_FOR_NO_LEAK } from "../verdict/trend.ts";
import type { Verdict } from "../verdict/verdict.ts";
import { findingsSection } from "./findings.ts";
import { type Section, table, withNotes } from "./sections.ts";
import { bytes, duration, number } from "./text.ts";

const MAX_COMMAND = 80;
const RUN_LONGER = "Record for longer, under a steady load";

export function recordingSection(recording: JudgedRecording, limit: number): Section {
  const verdicts = recording.processes.map(({ verdict }) => verdict);
  const shown = verdicts.slice(0, limit);
  // A process with no verdict gets one table row, unless it is the only process in the recording.
  const isBrief = ({ isJudged, rising }: Verdict) =>
    !isJudged && rising.length === 0 && verdicts.length > 1;
  return [
    ...overview(recording, limit),
    ...shown.filter((verdict) => !isBrief(verdict))
      .flatMap((verdict) => [processTitle(verdict), ...verdictSection(verdict)]),
    ...table(3, ["no verdict", "snapshots", "in", "command"], shown.filter(isBrief).map(briefRow)),
    ...verdicts.length > limit
      ? [`${number(verdicts.length - limit)} more processes are not listed.`]
      : [],
  ];
}

/** Gives the overall answer, followed by its caveats, such as unrecorded processes. */
export function overview(recording: JudgedRecording, limit: number): Section {
  const verdicts = recording.processes.map(({ verdict }) => verdict);
  const damaged = [...recording.damaged, ...verdicts.flatMap((verdict) => verdict.damaged)];
  const truncated = (lines: string[], rest: string) =>
    lines.length > limit
      ? [...lines.slice(0, limit), `${number(lines.length - limit)} more ${rest}.`]
      : lines;
  return [
    headline(recording, verdicts),
    ...truncated(
      recording.unrecorded.map(({ pid, command, cause }) =>
        `Process ${pid} (${shortened(command)}) was not recorded, and may leak: ${cause}.`
      ),
      "processes were not recorded",
    ),
    ...truncated(damaged.map((cause) => `Left out: ${cause}.`), "files were left out"),
    ...new Set(verdicts.flatMap(({ notes }) => notes)),
    ...stopsSentence(verdicts.flatMap(({ stops }) => stops)),
  ];
}

function stopsSentence(stops: Verdict["stops"]): string[] {
  if (stops.length === 0) return [];
  const longest = stops.reduce((a, b) => a.stopped > b.stopped ? a : b);
  return [
    `The program was stopped for ${number(stops.length)} of the snapshots, the longest time for ` +
    `${duration(longest.stopped)}, since ${longest.cause}. --if-no-fork skip leaves those out.`,
  ];
}

function headline(recording: JudgedRecording, verdicts: readonly Verdict[]): string {
  if (verdicts.length === 0) {
    return "No Python process was recorded. It must be CPython 3.8 or later, and read PYTHONPATH: -E, -I and -S prevent that.";
  }
  const count = (test: (verdict: Verdict) => boolean) => verdicts.filter(test).length;
  const processes = (n: number) => `${number(n)} ${n === 1 ? "process" : "processes"}`;
  const judged = count(({ isJudged }) => isJudged);
  const others = number(verdicts.length - judged);
  if (recording.answer === "leak") {
    const leaking = number(count(({ answer }) => answer === "leak"));
    return `Memory keeps growing in ${leaking} of ${processes(judged)}.` +
      (judged < verdicts.length ? ` ${others} more had too few snapshots, and may leak.` : "");
  }
  if (recording.answer === "no-leak") {
    return `No leak was found in ${processes(judged)}.` +
      (judged < verdicts.length ? ` ${others} more ended too soon to be judged.` : "");
  }
  const rising = count((each) => each.rising.length > 0);
  const tooFew = count((each) => each.isJudged ? each.endsEarly : !isShortLived(each, verdicts));
  const missing = recording.unrecorded.length;
  const reasons = [
    rising > 0 && `memory is rising in ${processes(rising)}`,
    tooFew > 0 && `there are too few snapshots of ${processes(tooFew)}`,
    missing > 0 && `${processes(missing)} could not be recorded`,
    recording.damaged.length > 0 && "it is not known whether every Python was recorded",
  ].filter(Boolean);
  const advice = tooFew > 0
    ? ` ${RUN_LONGER}, or lower --every.`
    : rising > 0
    ? ` ${RUN_LONGER}.`
    : "";
  return `It cannot be told yet whether anything leaks: ${reasons.join(", and ")}.${advice}`;
}

export function processTitle({ pid, command }: Pick<Verdict, "pid" | "command">): string {
  return `Process ${pid}: ${shortened(command)}`;
}

function shortened(command: readonly string[]): string {
  const words = command.map((word, i) => i === 0 ? word.replace(/^.*\//, "") : word).join(" ");
  if (words === "") return "its command is not known";
  return words.length > MAX_COMMAND ? `${words.slice(0, MAX_COMMAND)}…` : words;
}

function briefRow({ pid, snapshots, seconds, command, lost }: Verdict): string[] {
  const losses = lost.length > 0 && `snapshots lost: ${lost.length}, ${lost.at(-1)}`;
  const description = withNotes(shortened(command), losses);
  return [`process ${pid}`, number(snapshots), duration(seconds), description];
}

function conclusion(verdict: Verdict): string[] {
  const { answer, isJudged, endsEarly, usable, seconds } = verdict;
  const basis = `${usable} ${usable === 1 ? "snapshot" : "snapshots"} in ${duration(seconds)}`;
  if (answer === "leak") return [`These keep growing, over ${basis}:`];
  if (answer === "no-leak") return [`No leak, over ${basis}.`];
  if (!isJudged) {
    return [`No verdict from ${basis}: one needs ${SNAPSHOTS_FOR_NO_LEAK}, taken while it works.`];
  }
  const early = endsEarly ? ": the last third of that time has none" : " yet";
  return [`No verdict from ${basis}${early}.`];
}

export function verdictSection(verdict: Verdict): Section {
  const { levelled, lost, collections } = verdict;
  const ran = collections.filter(({ count }) => count > 0);
  const total = ran.reduce((sum, each) => sum + each.seconds, 0);
  const longest = Math.max(0, ...ran.map((each) => each.longest));
  return [
    ...conclusion(verdict),
    ...findingsSection(verdict),
    ...levelled.map(({ pattern, bytes: size }) =>
      `${pattern} grew by ${bytes(size)}, and levelled off.`
    ),
    ...lost.length > 0 ? [`Snapshots lost: ${lost.length} (${lost.at(-1)}).`] : [],
    ran.length === 0
      ? "No collection ran."
      : `Collections took ${duration(total)}, and the longest pause was ${duration(longest)}.`,
    ...table(
      4,
      ["generation", "collections", "time", "longest"],
      ran.map((
        { generation, count, seconds, longest },
      ) => [`${generation}`, number(count), duration(seconds), duration(longest)]),
    ),
  ];
}
