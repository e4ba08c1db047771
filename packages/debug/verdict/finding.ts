import type { Example } from "./summary.ts";
import type { Trend } from "./trend.ts";
import type { WaiterKind } from "./waiters.ts";

/** Something that grows. These fields are in the JSON of `leaks`, and docs/verdicts.md lists them. */
export interface Finding extends Partial<Example> {
  readonly kind: "held" | "unowned" | "dead" | WaiterKind | "outside" | "interned";
  /** The growth since the end of the start-up. */
  readonly bytes: number;
  readonly bytesPerMinute: number;
  /** How many more items, threads, tasks, greenlets or strings there are since the start-up. */
  readonly count?: number;
  /** How many threads, tasks or greenlets wait at `place` in the last snapshot. */
  readonly waiting?: number;
  /** Whether the holder sometimes shrinks, although it grows overall. */
  readonly isTrimmed?: true;
  /** The `file:line` that allocated most of the growth, if allocations were traced. */
  readonly allocatedAt?: string;
  /** For the kind "outside": the holder or the waiters whose count rises with that memory. */
  readonly cause?: string;
}

/** A finding that is either a confirmed leak or only rising. */
export interface Suspect {
  readonly finding: Finding;
  readonly isLeak: boolean;
}

/** Returns a list of one suspect, or an empty list if the trend is flat. */
export function suspectIf(
  { kind, growth, perMinute }: Trend,
  finding: Omit<Finding, "bytes" | "bytesPerMinute">,
): Suspect[] {
  if (kind === "flat") return [];
  const { kind: findingKind, ...details } = finding;
  return [{
    finding: { kind: findingKind, bytes: growth, bytesPerMinute: perMinute, ...details },
    isLeak: kind === "growing",
  }];
}

/** Whether the finding's bytes are included in the total size of the snapshot's objects. */
export function isInObjects({ kind, pattern }: Finding): boolean {
  return kind === "unowned" ? pattern !== undefined : kind !== "outside" && kind !== "interned";
}
