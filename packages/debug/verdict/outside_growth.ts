// Findings in the memory that no object of the snapshots accounts for.

import { type Finding, type Suspect, suspectIf } from "./finding.ts";
import { LEAST, minus, type Series } from "./holder_series.ts";
import type { Moment } from "./moments.ts";
import { growingSite, IN_STEP } from "./object_growth.ts";
import { correlation } from "./statistics.ts";
import { type Trend, trendOf } from "./trend.ts";

/** The allocators alone move the resident size by a few megabytes. */
const LEAST_BYTES = 4_000_000;
/** The least growth in interned strings, or in blocks of Python's allocator. */
const LEAST_COUNT = 4000;
/** What an interned name takes with its entry in the table: about, and at most. */
const STRING_BYTES = 120, MAX_STRING_BYTES = 400;
/** An object has up to this many blocks: itself, its attributes or items, and its keys. */
const BLOCKS_PER_OBJECT = 3;

export function outsideSuspects(
  moments: readonly Moment[],
  top: Series,
  others: readonly Suspect[],
): Suspect[] {
  const times = moments.map(({ time }) => time);
  const series = (value: (moment: Moment) => number | undefined) =>
    moments.map((moment) => value(moment) ?? 0);
  const growthOf = (values: number[]) => Math.max(0, trendOf(times, values, Infinity).growth);
  const objects = series(({ summary }) => summary.size);
  const resident = series(({ summary, sample }) =>
    (summary.resident ?? 0) - (sample?.tracing ?? 0)
  );
  const outside = minus(resident, objects);

  // The allocator's own overhead grows with the objects, by up to as much again.
  const least = LEAST_BYTES + growthOf(objects);
  const ofResident = trendOf(times, resident, LEAST_BYTES);
  const ofOutside = trendOf(times, outside, least);
  const trend = { ...ofOutside, kind: weaker(ofResident.kind, ofOutside.kind) };

  const strings = trendOf(times, series(({ sample }) => sample?.interned), LEAST_COUNT);
  const isAllStrings = trend.growth < strings.growth * MAX_STRING_BYTES;
  const interned = suspectIf(
    isAllStrings && trend.kind !== "flat" && strings.kind !== "flat"
      ? { ...trend, kind: strings.kind }
      : scaled(strings, STRING_BYTES),
    { kind: "interned", count: strings.growth },
  );
  if (interned.length > 0 && isAllStrings) return interned;
  if (trend.kind === "flat") {
    // A process that grows is never "no leak", even if neither part of it rises clearly.
    const isUnexplained = others.length === 0 && ofResident.kind === "growing";
    return suspectIf({ ...ofResident, kind: isUnexplained ? "unclear" : "flat" }, {
      kind: "outside",
    });
  }

  const cause = likelyCause(times, outside, top, others);
  // An untracked object that nothing refers to is in no snapshot, but it does take a block.
  const blocks = trendOf(times, series(({ sample }) => sample?.blocks), LEAST_COUNT / 10);
  const unseen = blocks.growth - BLOCKS_PER_OBJECT * growthOf(series((m) => m.summary.objects));
  const isUnowned = !cause && blocks.kind === "growing" && unseen >= blocks.growth / 2;
  return [
    ...interned,
    ...suspectIf(
      trend,
      isUnowned ? { kind: "unowned", count: unseen } : { kind: "outside", ...cause },
    ),
  ];
}

function weaker(a: Trend["kind"], b: Trend["kind"]): Trend["kind"] {
  return a === "growing" ? b : b === "flat" ? b : a;
}

function scaled({ kind, growth, perMinute }: Trend, factor: number): Trend {
  return { kind, growth: growth * factor, perMinute: perMinute * factor };
}

/** The waiters, whose stacks are outside, or else a holder of a library's objects. */
function likelyCause(
  times: readonly number[],
  outside: readonly number[],
  top: Series,
  others: readonly Suspect[],
): Pick<Finding, "cause" | "type" | "allocatedAt"> | undefined {
  const inStep = top.all().filter(({ latest, items }) =>
    latest?.libraryType && correlation(items, outside) >= IN_STEP &&
    trendOf(times, items, LEAST.items).kind !== "flat"
  );
  const pile = others.find(({ finding }) => finding.waiting && finding.kind !== "tasks")?.finding;
  // Each holder comes before its parts, so the first is the container.
  const holder = inStep.find(({ latest }) => latest!.origin === "own module") ??
    (pile ? undefined : inStep[0]);
  if (!holder) return pile && { cause: `the ${pile.kind} in ${pile.place}` };
  const { example, libraryType } = holder.latest!;
  return { cause: example.pattern, type: libraryType, allocatedAt: growingSite(times, holder) };
}
