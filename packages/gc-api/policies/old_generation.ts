import type { Collector, Space, Survey } from "@pygc/core/internal";

/**
 * What a pass over the old objects is doing.
 *
 * - `sweep`: collects them a slice at a time, which frees small cycles, and tallies the references
 *   among those that stay.
 * - `mark`: follows references from the objects that the tally shows to be held from outside. What
 *   it does not reach is suspect: all larger garbage, and any live objects that moved meanwhile.
 * - `retally`, `remark`: the same among the suspects, so that a large live graph is not collected
 *   in one pause because of a stale count.
 * - `group`, `reclaim`: sorts the suspects into groups that no cycle leaves, and collects those.
 *
 * Garbage does not change, so what is garbage when a pass begins is gone when it ends.
 */
type Phase = "idle" | "sweep" | "mark" | "retally" | "remark" | "group" | "reclaim";

/** Following an object costs well under half of collecting it. */
const SURVEY_SPEEDUP = 2;
const MIN_SLACK = 32;

/** Old objects, and the progress of the current pass over them. */
export class OldGeneration {
  readonly #collector: Collector;
  readonly #survey: Survey;
  readonly #tallied: Space;
  readonly #suspects: Space;
  readonly #grouped: Space;
  /** Still to be swept in this pass. */
  #pending: Space;
  /** Done with, or arrived during this pass: they wait for the next. */
  #visited: Space;
  #phase: Phase = "idle";
  #sizeAtStart = 0;

  constructor(collector: Collector) {
    this.#collector = collector;
    this.#survey = collector.newSurvey();
    this.#tallied = collector.newSpace();
    this.#suspects = collector.newSpace();
    this.#grouped = collector.newSpace();
    this.#pending = collector.newSpace();
    this.#visited = collector.newSpace();
  }

  /** In the order in which a full collection takes them: the visited first. */
  get spaces(): Space[] {
    return [this.#visited, this.#tallied, this.#suspects, this.#grouped, this.#pending];
  }

  get size(): number {
    return this.#collector.size(...this.spaces);
  }

  /** What an increment is a fraction of. It never shrinks in a pass, so that the pass ends. */
  get workload(): number {
    return Math.max(this.#sizeAtStart, this.size);
  }

  /** Takes in objects, for the next pass. */
  admit(space: Space): void {
    this.#collector.merge(space, this.#visited);
  }

  /** Takes in a full collection's survivors as unvisited. Returns an empty space in exchange. */
  restartWith(survivors: Space): Space {
    // A finalizer that unfreezes brings in another pass, which goes on.
    if (this.size > 0) {
      this.admit(survivors);
      return survivors;
    }
    this.#abandonPass();
    const empty = this.#pending;
    this.#pending = survivors;
    return empty;
  }

  handOverTo(other: OldGeneration): void {
    for (const space of this.spaces) other.admit(space);
    this.#abandonPass();
  }

  /** Before a collection: moves the old objects that it is to examine. */
  takeIncrement(into: Space, quota: number): void {
    if (this.#phase === "idle") this.#beginPass();
    this.#survey.flagNewcomers();
    if (this.#phase === "sweep") {
      const slack = Math.max(MIN_SLACK, Math.ceil(quota / 4));
      this.#survey.takeSlice(this.#pending, into, quota, slack);
    } else if (this.#phase === "reclaim") {
      this.#survey.takeGroups(this.#grouped, into, quota);
    }
  }

  /** After it: takes its survivors back, and goes on surveying. Returns how many were young. */
  settle(survivors: Space, quota: number): number {
    const promoted = this.#survey.moveNewcomers(survivors, this.#visited);
    if (this.#phase === "sweep") {
      this.#survey.tally(survivors, this.#tallied, this.#pending, Infinity);
    }
    this.admit(survivors);
    const phase = this.#phase;
    const next = this.#advance(quota * SURVEY_SPEEDUP);
    // A host's traverse may have ended the pass by freezing.
    if (this.#phase === phase) this.#phase = next;
    return promoted;
  }

  /** Does one increment's work of the current phase, and returns the phase of the next. */
  #advance(budget: number): Phase {
    const isEmpty = (space: Space) => this.#collector.size(space) === 0;
    switch (this.#phase) {
      case "idle":
        return "idle";
      case "sweep":
        return !isEmpty(this.#pending) ? "sweep" : isEmpty(this.#tallied) ? "idle" : "mark";
      case "mark":
        if (!this.#mark(budget, false)) return "mark";
        return isEmpty(this.#suspects) ? "idle" : "retally";
      case "retally":
        this.#survey.tally(this.#suspects, this.#tallied, this.#tallied, budget);
        return isEmpty(this.#suspects) ? "remark" : "retally";
      case "remark":
        return this.#mark(budget, true) ? "group" : "remark";
      case "group":
        return this.#survey.group(this.#suspects, this.#grouped, budget) ? "reclaim" : "group";
      case "reclaim":
        return isEmpty(this.#grouped) ? "idle" : "reclaim";
    }
  }

  #mark(budget: number, trustsChange: boolean): boolean {
    const spaces = { unchecked: this.#tallied, suspects: this.#suspects, live: this.#visited };
    return this.#survey.mark({ ...spaces, trustsChange }, budget);
  }

  #beginPass(): void {
    // After a full collection its survivors are pending already.
    if (this.#collector.size(this.#pending) === 0) {
      [this.#pending, this.#visited] = [this.#visited, this.#pending];
    }
    this.#sizeAtStart = this.size;
    this.#survey.begin();
    this.#phase = "sweep";
  }

  #abandonPass(): void {
    this.#survey.forget();
    this.#sizeAtStart = 0;
    this.#phase = "idle";
  }
}
