// Finds growth in the resident memory that the snapshots' objects do not account for.

import { type Finding, type Suspect, suspectIf } from "./finding.ts";
import { MIN_GROWTH, minus, type Series } from "./holder_series.ts";
import type { Observation } from "./observations.ts";
import { growingSite, MIN_CORRELATION } from "./object_growth.ts";
import { correlation } from "./statistics.ts";
import { type Trend, trendOf } from "./trend.ts";

/** The allocators alone move the resident size by a few megabytes. */
const MIN_BYTES = 4_000_000;
/** The minimum growth of a leak of interned strings. A tenth of it applies to allocator blocks. */
const MIN_COUNT = 4000;
/** The typical and the maximum size of an interned name, with its entry in the intern table. */
const STRING_BYTES = 120, MAX_STRING_BYTES = 400;
/** An object has up to this many blocks: itself, its attributes or items, and its keys. */
const BLOCKS_PER_OBJECT = 3;

export function outsideSuspects(
  observations: readonly Observation[],
  root: Series,
  others: readonly Suspect[],
): Suspect[] {
  const times = observations.map(({ time }) => time);
  const series = (value: (observation: Observation) => number | undefined) =>
    observations.map((observation) => value(observation) ?? 0);
  const growthOf = (values: number[]) => Math.max(0, trendOf(times, values, Infinity).growth);
  const objects = series(({ summary }) => summary.size);
  const resident = series(({ summary, sample }) =>
    (summary.resident ?? 0) - (sample?.tracing ?? 0)
  );
  const outside = minus(resident, objects);

  // The allocator's overhead grows with the objects, by up to as many bytes as they do.
  const least = MIN_BYTES + growthOf(objects);
  const ofResident = trendOf(times, resident, MIN_BYTES);
  const ofOutside = trendOf(times, outside, least);
  const trend = { ...ofOutside, kind: weaker(ofResident.kind, ofOutside.kind) };

  const strings = trendOf(times, series(({ sample }) => sample?.interned), MIN_COUNT);
  const isAllStrings = trend.growth < strings.growth * MAX_STRING_BYTES;
  const interned = suspectIf(
    isAllStrings && trend.kind !== "flat" && strings.kind !== "flat"
      ? { ...trend, kind: strings.kind }
      : scaled(strings, STRING_BYTES),
    { kind: "interned", count: strings.growth },
  );
  if (interned.length > 0 && isAllStrings) return interned;
  if (trend.kind === "flat") {
    // If the resident size grows and nothing else explains it, the answer must not be "no leak".
    const isUnexplained = others.length === 0 && ofResident.kind === "growing";
    return isUnexplained ? suspectIf({ ...ofResident, kind: "unclear" }, { kind: "outside" }) : [];
  }

  const cause = likelyCause(times, outside, root, others);
  // An untracked object that no object refers to is in no snapshot, but shows in the block count.
  const blocks = trendOf(times, series(({ sample }) => sample?.blocks), MIN_COUNT / 10);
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

/**
 * Guesses what owns the native memory. The candidates, in order, are a holder of library objects in
 * the user's modules, accumulating threads or greenlets (for their stacks), and any other holder of
 * library objects. A holder's item count must correlate with the memory.
 */
function likelyCause(
  times: readonly number[],
  outside: readonly number[],
  root: Series,
  others: readonly Suspect[],
): Pick<Finding, "cause" | "type" | "allocatedAt"> | undefined {
  const correlated = root.all().filter(({ latest, items }) =>
    latest?.libraryType && correlation(items, outside) >= MIN_CORRELATION &&
    trendOf(times, items, MIN_GROWTH.items).kind !== "flat"
  );
  const waiters = others.find(({ finding }) => finding.waiting && finding.kind !== "tasks")
    ?.finding;
  // Parents come before their children, so the first match is the outermost container.
  const holder = correlated.find(({ latest }) => latest!.origin === "own module") ??
    (waiters ? undefined : correlated[0]);
  if (!holder) return waiters && { cause: `the ${waiters.kind} in ${waiters.place}` };
  const { example, libraryType } = holder.latest!;
  return { cause: example.pattern, type: libraryType, allocatedAt: growingSite(times, holder) };
}
