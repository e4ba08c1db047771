// A recording's verdicts as sentences and tables.

import type { Leak } from "../recording/findings.ts";
import type { Unrecorded } from "../recording/run_file.ts";
import { MIN_SNAPSHOTS } from "../recording/trend.ts";
import type { Verdict } from "../recording/verdict.ts";
import { allocated, noted, type Section, table } from "./sections.ts";
import { bytes, duration, number, signed } from "./text.ts";

const MAX_COMMAND = 80;
const NO_HOLDER = {
  dead: "dead cycles, and no collection runs",
  outside: "memory outside Python's objects: an extension's, or the allocator's",
};

export function recordingSection(
  verdicts: readonly Verdict[],
  unrecorded: readonly Unrecorded[],
  limit: number,
): Section {
  const shown = verdicts.toSorted((a, b) => Number(b.isJudged) - Number(a.isJudged)).slice(
    0,
    limit,
  );
  // A lone process keeps its collections, which are then all that there is to tell.
  const isBrief = ({ isJudged }: Verdict) => !isJudged && verdicts.length > 1;
  return [
    ...overview(verdicts, unrecorded, limit),
    ...shown.filter((verdict) => !isBrief(verdict))
      .flatMap((verdict) => [processTitle(verdict), ...verdictSection(verdict)]),
    ...table(3, ["no verdict", "snapshots", "in", "command"], shown.filter(isBrief).map(briefRow)),
    ...verdicts.length > limit
      ? [`${number(verdicts.length - limit)} more processes are not listed.`]
      : [],
  ];
}

/** The answer, and then all that it does not cover. */
export function overview(
  verdicts: readonly Verdict[],
  unrecorded: readonly Unrecorded[],
  limit: number,
): Section {
  return [
    headline(verdicts),
    ...unrecorded.slice(0, limit).map(({ pid, command, cause }) =>
      `Process ${pid} (${shortened(command)}) was not recorded, and may leak: ${cause}.`
    ),
    ...unrecorded.length > limit
      ? [`${number(unrecorded.length - limit)} more processes were not recorded.`]
      : [],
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

function headline(verdicts: readonly Verdict[]): string {
  if (verdicts.length === 0) {
    return "No Python process was recorded. It must be CPython 3.8 or later, and read PYTHONPATH: -E, -I and -S prevent that.";
  }
  const judged = verdicts.filter(({ isJudged }) => isJudged).length;
  const leaking = verdicts.filter(({ leaks }) => leaks.length > 0).length;
  const of = `${number(judged)} ${judged === 1 ? "process" : "processes"}`;
  const unjudged = judged < verdicts.length
    ? ` ${number(verdicts.length - judged)} more had too few snapshots, and may leak.`
    : "";
  if (judged === 0) {
    return "There are too few snapshots for a verdict. Run it for longer, or lower --every.";
  }
  return (leaking > 0
    ? `Memory keeps growing in ${number(leaking)} of ${of}.`
    : `No leak was found in ${of}.`) + unjudged;
}

export function processTitle({ pid, command }: Pick<Verdict, "pid" | "command">): string {
  return `Process ${pid}: ${shortened(command)}`;
}

function shortened(command: readonly string[]): string {
  const words = command.map((word, i) => i === 0 ? word.replace(/^.*\//, "") : word).join(" ");
  return words.length > MAX_COMMAND ? `${words.slice(0, MAX_COMMAND)}…` : words;
}

function briefRow({ pid, snapshots, seconds, command, lost }: Verdict): string[] {
  const losses = lost.length > 0 && `snapshots lost: ${lost.length}, ${lost.at(-1)}`;
  return [
    `process ${pid}`,
    number(snapshots),
    duration(seconds),
    noted(shortened(command), losses),
  ];
}

export function verdictSection(verdict: Verdict): Section {
  const { isJudged, leaks, levelled, snapshots, seconds, lost, collections } = verdict;
  const basis = `${snapshots} ${snapshots === 1 ? "snapshot" : "snapshots"} in ${
    duration(seconds)
  }`;
  const opening = !isJudged
    ? `No verdict from ${basis}: one needs ${MIN_SNAPSHOTS}.`
    : leaks.length > 0
    ? `These keep growing, over ${basis}:`
    : `No leak, over ${basis}.`;
  const ran = collections.filter(({ count }) => count > 0);
  const total = ran.reduce((sum, each) => sum + each.seconds, 0);
  const longest = Math.max(0, ...ran.map((each) => each.longest));
  return [
    opening,
    ...table(2, ["grew by", "a minute", "held like"], leaks.map(leakRow)),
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
        each,
      ) => [
        `${each.generation}`,
        number(each.count),
        duration(each.seconds),
        duration(each.longest),
      ]),
    ),
  ];
}

function leakRow(leak: Leak): string[] {
  const holder = leak.kind === "held"
    ? noted(`${leak.pattern} -> ${leak.type}`, leak.place, allocated(leak))
    : NO_HOLDER[leak.kind];
  return [signed(leak.bytes, bytes), signed(leak.bytesPerMinute, bytes), holder];
}
