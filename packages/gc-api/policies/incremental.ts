import type { Collector, GarbageObserver, RegionResult, Space, Survey } from "@pygc/core/internal";
import type { Profile } from "../profiles/profile.ts";
import { Pace } from "./pace.ts";
import type { Generation, Policy, Thresholds } from "./policy.ts";

/** Freezing ends a pass. When that has gone on for this many increments, one takes all the old. */
const MAX_INTERRUPTED_INCREMENTS = 600;

/** Two generations: each automatic collection takes the young and an increment of the old. */
export class IncrementalPolicy implements Policy {
  thresholds: Thresholds;
  olderCounts: [number, number] = [0, 0];
  readonly frozen: readonly [Space];
  readonly #collector: Collector;
  /** In the order of CPython's full collection: those examined since the last first. */
  readonly #old: readonly [visited: Space, unvisited: Space];
  readonly #increment: Space;
  readonly #survey: Survey;
  readonly #pace: Pace;
  /** Since a pass last saw every object. */
  #interruptions = { thaws: 0, increments: 0 };

  constructor(collector: Collector, profile: Profile) {
    this.thresholds = [...profile.thresholds];
    this.frozen = [collector.newSpace()];
    this.#collector = collector;
    this.#old = [collector.newSpace(), collector.newSpace()];
    this.#increment = collector.newSpace();
    this.#survey = collector.newSurvey(this.#old);
    this.#pace = new Pace(this.#survey);
  }

  setThresholds([threshold0, threshold1]: Thresholds): void {
    this.thresholds = [threshold0, threshold1, 0];
  }

  spacesOf(generation: Generation): readonly Space[] {
    if (generation === 1) return [];
    return generation === 0 ? [this.#collector.young] : [...this.#old, this.#increment];
  }

  due(): Generation {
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
    this.#interruptions.thaws++;
    this.#restart();
  }

  #collectIncrement(observer: GarbageObserver): RegionResult {
    const collector = this.#collector;
    if (this.#isOverdue()) {
      this.#interruptions = { thaws: 0, increments: 0 };
      return this.#collectWithYoung(this.#old, observer);
    }
    const allowance = this.#pace.allowance(collector.size(...this.#old), this.thresholds[1]);
    this.#survey.choose(this.#increment, allowance);
    const hasOld = collector.size(this.#increment) > 0;
    const result = this.#collectWithYoung([this.#increment], observer);
    this.#pace.note(collector.size(...this.#old), collector.weight, hasOld);
    const wasUnderWay = !this.#survey.isIdle;
    this.#survey.advance(allowance);
    if (wasUnderWay && this.#survey.isIdle && collector.size(...this.frozen) === 0) {
      this.#interruptions = { thaws: 0, increments: 0 };
    }
    return result;
  }

  #isOverdue(): boolean {
    const since = this.#interruptions;
    if (since.thaws === 0 || this.#collector.size(...this.frozen) > 0) return false;
    return ++since.increments > MAX_INTERRUPTED_INCREMENTS && since.thaws > 1;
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
    this.#survey.restart();
    this.#pace.reset(this.#collector.size(...this.#old), this.#collector.weight);
  }
}
