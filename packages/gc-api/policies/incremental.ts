import type { Collector, GarbageObserver, RegionResult, Space } from "@pygc/core/internal";
import type { Profile } from "../profiles/profile.ts";
import { OldGeneration } from "./old_generation.ts";
import type { Generation, Policy, Thresholds } from "./policy.ts";

/** At the default threshold 1, an increment is this share of the old generation... */
const DEFAULT_SHARE = 0.01;
/** ...or, if that is more, this many old objects for each one promoted, so as to keep up. */
const DEFAULT_PACE = 2;
const DEFAULT_THRESHOLD_1 = 10;

/** Two generations: each automatic collection takes the young and an increment of the old. */
export class IncrementalPolicy implements Policy {
  thresholds: Thresholds;
  olderCounts: [number, number] = [0, 0];
  readonly #collector: Collector;
  #old: OldGeneration;
  /** Frozen objects keep their pass, or freezing and unfreezing could put it off for ever. */
  #frozen: OldGeneration;
  /** Holds the survivors during a collection. */
  #examined: Space;
  #lastPromoted = 0;
  /** What boxes weighed after the last increment. */
  #weight = 0;

  constructor(collector: Collector, profile: Profile) {
    this.thresholds = [...profile.thresholds];
    this.#collector = collector;
    this.#old = new OldGeneration(collector);
    this.#frozen = new OldGeneration(collector);
    this.#examined = collector.newSpace();
  }

  get frozen(): readonly Space[] {
    return this.#frozen.spaces;
  }

  setThresholds([threshold0, threshold1]: Thresholds): void {
    this.thresholds = [threshold0, threshold1, 0];
  }

  spacesOf(generation: Generation): readonly Space[] {
    if (generation === 1) return [];
    return generation === 0 ? [this.#collector.young] : [...this.#old.spaces, this.#examined];
  }

  due(): Generation {
    return 1;
  }

  collect(generation: Generation, observer: GarbageObserver): RegionResult {
    if (generation === 0) return this.#collectYoung(observer);
    return generation === 1 ? this.#collectIncrement(observer) : this.#collectAll(observer);
  }

  freeze(): void {
    this.#old.admit(this.#examined);
    this.#old.admit(this.#collector.young);
    if (this.#frozen.size === 0) [this.#old, this.#frozen] = [this.#frozen, this.#old];
    this.#old.handOverTo(this.#frozen);
    this.olderCounts = [0, 0];
  }

  unfreeze(): void {
    if (this.#frozen.size === 0) return;
    this.#old.handOverTo(this.#frozen);
    [this.#old, this.#frozen] = [this.#frozen, this.#old];
  }

  #collectYoung(observer: GarbageObserver): RegionResult {
    this.olderCounts[0]++;
    const result = this.#collectSpaces([this.#collector.young], false, observer);
    this.#old.admit(this.#examined);
    return result;
  }

  #collectIncrement(observer: GarbageObserver): RegionResult {
    const quota = this.#quota();
    const spaces = [...this.#old.takeIncrement(quota), this.#collector.young];
    const result = this.#collectSpaces(spaces, false, observer);
    const { weight } = this.#collector;
    this.#lastPromoted = this.#old.settle(this.#examined, quota) +
      Math.max(0, weight - this.#weight);
    this.#weight = weight;
    return result;
  }

  #collectAll(observer: GarbageObserver): RegionResult {
    this.olderCounts = [0, 0];
    this.#lastPromoted = 0;
    const result = this.#collectSpaces(
      [...this.#old.spaces, this.#collector.young],
      true,
      observer,
    );
    this.#examined = this.#old.restartWith(this.#examined);
    return result;
  }

  #collectSpaces(spaces: Space[], isFull: boolean, observer: GarbageObserver): RegionResult {
    return this.#collector.collect({ spaces, survivors: this.#examined, isFull }, observer);
  }

  #quota(): number {
    const atDefault = Math.max(
      this.#old.workload * DEFAULT_SHARE,
      this.#lastPromoted * DEFAULT_PACE,
    );
    return Math.max(
      1,
      Math.ceil(atDefault * DEFAULT_THRESHOLD_1 / Math.max(1, this.thresholds[1])),
    );
  }
}
