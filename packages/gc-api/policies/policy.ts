import type { GarbageObserver, RegionResult, Space } from "@pygc/core/internal";

export type Generation = 0 | 1 | 2;
export type Thresholds = [number, number, number];

/** Decides which objects each collection examines. Core's `Collector` does the collecting. */
export interface Policy {
  readonly thresholds: Readonly<Thresholds>;
  /** Counts 1 and 2. Count 0 is the collector's. */
  readonly olderCounts: readonly [number, number];
  /** Where the frozen objects are. */
  readonly frozen: readonly Space[];
  setThresholds(thresholds: Thresholds): void;
  /** Where a generation's objects are. */
  spacesOf(generation: Generation): readonly Space[];
  /** The generation that an automatic collection is to collect now. */
  dueGeneration(): Generation;
  collect(generation: Generation, observer: GarbageObserver): RegionResult;
  freeze(): void;
  unfreeze(): void;
}
