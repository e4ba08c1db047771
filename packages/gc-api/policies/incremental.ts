import type {
  Collector,
  GarbageObserver,
  IncrementalPass,
  RegionResult,
  Space,
} from "@pygc/core/internal";
import type { Profile } from "../profiles/profile.ts";
import { Pacer } from "./pace.ts";
import type { Generation, Policy, Thresholds } from "./policy.ts";

/**
 * Freezing abandons a pass, so a program that keeps freezing and unfreezing would never finish one.
 * After this many such increments, the next collects the whole old generation.
 */
const MAX_INTERRUPTED_INCREMENTS = 600;

/** Two generations: each automatic collection takes the young and an increment of the old. */
export class IncrementalPolicy implements Policy {
  thresholds: Thresholds;
  olderCounts: [number, number] = [0, 0];
  readonly frozen: readonly [Space];
  readonly #collector: Collector;
  /** The old generation is two lists, so that a full collection has the same order as CPython's. */
  readonly #old: readonly [visited: Space, unvisited: Space];
  readonly #increment: Space;
  readonly #pass: IncrementalPass;
  readonly #pacer: Pacer;
  /** The unfreezes and increments since a pass last covered every object. */
  #interruptions = { unfreezes: 0, increments: 0 };

  constructor(collector: Collector, profile: Profile) {
    this.thresholds = [...profile.thresholds];
    this.frozen = [collector.newSpace()];
    this.#collector = collector;
    this.#old = [collector.newSpace(), collector.newSpace()];
    this.#increment = collector.newSpace();
    this.#pass = collector.newIncrementalPass(this.#old);
    this.#pacer = new Pacer(this.#pass);
  }

  setThresholds([threshold0, threshold1]: Thresholds): void {
    this.thresholds = [threshold0, threshold1, 0];
  }

  spacesOf(generation: Generation): readonly Space[] {
    if (generation === 1) return [];
    return generation === 0 ? [this.#collector.young] : [...this.#old, this.#increment];
  }

  dueGeneration(): Generation {
    return 1;
  }

  collect(generation: Generation, observer: GarbageObserver): RegionResult {
    if (generation === 1) return this.#collectIncrement(observer);
    if (generation === 2) return this.#collectAll(observer);
    this.olderCounts[0]++;
    return this.#collectWithYoung([], observer);
  }

  freeze(): void {
    for (const space of [...this.spacesOf(2), this.#collector.young]) {
      this.#collector.merge(space, this.frozen[0]);
    }
    this.olderCounts = [0, 0];
    this.#restart();
  }

  unfreeze(): void {
    if (this.#collector.size(...this.frozen) === 0) return;
    this.#collector.merge(this.frozen[0], this.#old[0]);
    this.#interruptions.unfreezes++;
    this.#restart();
  }

  #collectIncrement(observer: GarbageObserver): RegionResult {
    const collector = this.#collector;
    if (this.#isOverdue()) {
      this.#interruptions = { unfreezes: 0, increments: 0 };
      return this.#collectWithYoung(this.#old, observer);
    }
    const budget = this.#pacer.budget(collector.size(...this.#old), this.thresholds[1]);
    this.#pass.chooseRegion(this.#increment, budget);
    const hasOld = collector.size(this.#increment) > 0;
    const result = this.#collectWithYoung([this.#increment], observer);
    this.#pacer.record(collector.size(...this.#old), collector.weight, hasOld);
    const wasUnderWay = !this.#pass.isIdle;
    this.#pass.advance(budget);
    if (wasUnderWay && this.#pass.isIdle && collector.size(...this.frozen) === 0) {
      this.#interruptions = { unfreezes: 0, increments: 0 };
    }
    return result;
  }

  #isOverdue(): boolean {
    const since = this.#interruptions;
    if (since.unfreezes === 0 || this.#collector.size(...this.frozen) > 0) return false;
    return ++since.increments > MAX_INTERRUPTED_INCREMENTS && since.unfreezes > 1;
  }

  #collectWithYoung(old: readonly Space[], observer: GarbageObserver): RegionResult {
    const spaces = [...old, this.#collector.young];
    return this.#collector.collect({ spaces, survivors: this.#old[0], isFull: false }, observer);
  }

  #collectAll(observer: GarbageObserver): RegionResult {
    this.olderCounts = [0, 0];
    const spaces = [...this.#old, this.#collector.young];
    const result = this.#collector.collect(
      { spaces, survivors: this.#old[1], isFull: true },
      observer,
    );
    this.#restart();
    return result;
  }

  #restart(): void {
    this.#pass.restart();
    this.#pacer.reset(this.#collector.size(...this.#old), this.#collector.weight);
  }
}
