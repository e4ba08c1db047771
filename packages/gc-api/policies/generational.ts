import type { Collector, GarbageObserver, RegionResult, Space } from "@pygc/core/internal";
import type { Profile } from "../profiles/profile.ts";
import type { Generation, Policy, Thresholds } from "./policy.ts";

/** Three generations: an object that survives a collection moves to the next. */
export class GenerationalPolicy implements Policy {
  thresholds: Thresholds;
  olderCounts: [number, number] = [0, 0];
  readonly frozen: readonly [Space];
  readonly #collector: Collector;
  readonly #generations: readonly [Space, Space, Space];
  readonly #defersFullCollections: boolean;
  #survivorsOfLastFull = 0;
  #promotedSinceLastFull = 0;
  /** The boxes' weight after the last collection, and its minimum since the last full one. */
  #weight = 0;
  #minWeight = 0;

  constructor(collector: Collector, profile: Profile) {
    this.thresholds = [...profile.thresholds];
    this.frozen = [collector.newSpace()];
    this.#collector = collector;
    this.#generations = [collector.young, collector.newSpace(), collector.newSpace()];
    this.#defersFullCollections = profile.defersFullCollections;
  }

  setThresholds(thresholds: Thresholds): void {
    this.thresholds = thresholds;
  }

  spacesOf(generation: Generation): readonly Space[] {
    return [this.#generations[generation]];
  }

  dueGeneration(): Generation {
    const [count1, count2] = this.olderCounts;
    if (count2 > this.thresholds[2] && this.#isFullWorthwhile()) return 2;
    if (this.#hasGainedWeight()) return 2;
    return count1 > this.thresholds[1] ? 1 : 0;
  }

  collect(generation: Generation, observer: GarbageObserver): RegionResult {
    const [count1, count2] = this.olderCounts;
    this.olderCounts = generation === 0
      ? [count1 + 1, count2]
      : [0, generation === 1 ? count2 + 1 : 0];
    const generations = this.#generations;
    const result = this.#collector.collect({
      spaces: [generations[generation], ...generations.slice(0, generation)],
      survivors: generations[generation === 0 ? 1 : 2],
      isFull: generation === 2,
    }, observer);
    this.#weight = this.#collector.weight;
    this.#minWeight = generation === 2 ? this.#weight : Math.min(this.#minWeight, this.#weight);
    if (generation === 1) this.#promotedSinceLastFull += result.reachable;
    if (generation === 2) {
      this.#promotedSinceLastFull = 0;
      this.#survivorsOfLastFull = result.reachable;
    }
    return result;
  }

  freeze(): void {
    for (const space of this.#generations) this.#collector.merge(space, this.frozen[0]);
    this.olderCounts = [0, 0];
  }

  unfreeze(): void {
    this.#collector.merge(this.frozen[0], this.#generations[2]);
  }

  /**
   * Whether weight alone calls for a full collection. Making a heavy box starts a collection, which
   * the box survives, so young collections rarely free one.
   */
  #hasGainedWeight(): boolean {
    const gain = this.#weight - this.#minWeight;
    const rest = this.#survivorsOfLastFull + this.#promotedSinceLastFull + this.#minWeight;
    return gain > Math.max(0, this.thresholds[0]) + rest / 4;
  }

  /**
   * CPython's `long_lived_pending` rule: a full collection waits until the old objects have grown
   * by a quarter, which keeps the cost of building a large heap linear.
   */
  #isFullWorthwhile(): boolean {
    return !this.#defersFullCollections ||
      this.#promotedSinceLastFull >= Math.floor(this.#survivorsOfLastFull / 4);
  }
}
