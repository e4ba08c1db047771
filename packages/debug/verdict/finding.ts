import type { Example } from "./summary.ts";
import type { Trend } from "./trend.ts";
import type { WaiterKind } from "./waiters.ts";

/** Something that grows. These fields are in the JSON of `leaks`, and docs/verdicts.md lists them. */
export interface Finding extends Partial<Example> {
  readonly kind: "held" | "unowned" | "dead" | WaiterKind | "outside" | "interned";
  /** Since the start-up. */
  readonly bytes: number;
  readonly bytesPerMinute: number;
  /** How many more items, threads, tasks, greenlets or strings there are since the start-up. */
  readonly count?: number;
  /** How many threads, tasks or greenlets wait at `place` in the last snapshot. */
  readonly waiting?: number;
  /** Whether the holder lets go of some now and then. */
  readonly isTrimmed?: true;
  /** The `file:line` that allocated most of it, if allocations were traced. */
  readonly allocatedAt?: string;
  /** Of memory outside the objects: the pattern of a holder that gains items in step with it. */
  readonly cause?: string;
}

/** A finding, and whether it is certain. */
export interface Suspect {
  readonly finding: Finding;
  readonly isLeak: boolean;
}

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

/** Whether its bytes are a part of the objects' size. */
export function isInObjects({ kind, pattern }: Finding): boolean {
  return kind === "unowned" ? pattern !== undefined : kind !== "outside" && kind !== "interned";
}
