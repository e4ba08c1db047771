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

/** Suspects are mostly garbage that is waiting, so the phases that sort them go faster. */
const SUSPECT_SPEEDUP = 2;
const MIN_SLACK = 64;

/** Kept apart so that the old stay in order of age: that is mostly their order in memory. */
type Cohorts = readonly [older: Space, promoted: Space];

/** Old objects, and the progress of the current pass over them. */
export class OldGeneration {
  readonly #collector: Collector;
  readonly #survey: Survey;
  readonly #increment: Space;
  readonly #tallied: Space;
  readonly #suspects: Space;
  readonly #grouped: Space;
  /** Still to be swept in this pass. */
  #pending: Cohorts;
  /** Done with, or arrived during this pass: they wait for the next. */
  #visited: Cohorts;
  #phase: Phase = "idle";
  #sizeAtStart = 0;

  constructor(collector: Collector) {
    this.#collector = collector;
    this.#survey = collector.newSurvey();
    this.#increment = collector.newSpace();
    this.#tallied = collector.newSpace();
    this.#suspects = collector.newSpace();
    this.#grouped = collector.newSpace();
    this.#pending = [collector.newSpace(), collector.newSpace()];
    this.#visited = [collector.newSpace(), collector.newSpace()];
  }

  /** In the order in which a full collection takes them: the visited first. */
  get spaces(): Space[] {
    const [visited, promoted] = this.#visited;
    return [
      visited,
      this.#tallied,
      this.#suspects,
      this.#grouped,
      this.#increment,
      ...this.#pending,
      promoted,
    ];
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
    this.#collector.merge(space, this.#visited[0]);
  }

  /** Takes in a full collection's survivors as unvisited. Returns an empty space in exchange. */
  restartWith(survivors: Space): Space {
    // A finalizer that unfreezes brings in another pass, which goes on.
    if (this.size > 0) {
      this.admit(survivors);
      return survivors;
    }
    this.#abandonPass([survivors]);
    const [empty, promoted] = this.#pending;
    this.#pending = [survivors, promoted];
    return empty;
  }

  handOverTo(other: OldGeneration): void {
    this.#abandonPass(this.spaces);
    for (const space of this.spaces) other.admit(space);
  }

  /** Before a collection: chooses the old objects that it is to examine. Returns where they are. */
  takeIncrement(quota: number): Space[] {
    if (this.#phase === "idle") this.#beginPass();
    this.#survey.flagNewcomers();
    if (this.#phase === "reclaim") this.#survey.takeGroups(this.#grouped, this.#increment, quota);
    if (this.#phase !== "sweep") return [this.#increment];
    const slack = Math.max(MIN_SLACK, Math.ceil(quota / 16));
    const slice = { into: this.#increment, oversized: this.#suspects, quota, slack };
    const mayHaveGarbage = this.#pending.map((cohort) => this.#survey.takeSlice(cohort, slice));
    return mayHaveGarbage.includes(true) ? [this.#increment] : [];
  }

  /** After it: takes its survivors back, and goes on surveying. Returns how many were young. */
  settle(survivors: Space, quota: number): number {
    const promoted = this.#survey.moveNewcomers(survivors, this.#visited[1]);
    if (this.#phase === "sweep") {
      // What the collection could do without is tallied all the same.
      const swept = [this.#increment, this.#suspects, survivors];
      for (const space of swept) {
        this.#survey.tally(
          space,
          this.#tallied,
          [...swept, ...this.#pending],
          this.#collector.size(space),
        );
      }
    }
    this.admit(survivors);
    const phase = this.#phase;
    const next = this.#advance(phase === "mark" ? quota : quota * SUSPECT_SPEEDUP);
    // A host's traverse may have ended the pass by freezing.
    if (this.#phase === phase) this.#phase = next;
    return promoted;
  }

  /** Does one increment's work of the current phase, and returns the phase of the next. */
  #advance(budget: number): Phase {
    const isEmpty = (...spaces: Space[]) => this.#collector.size(...spaces) === 0;
    switch (this.#phase) {
      case "idle":
        return "idle";
      case "sweep":
        if (!isEmpty(this.#increment, ...this.#pending)) return "sweep";
        return isEmpty(this.#tallied) ? "idle" : "mark";
      case "mark":
        if (!this.#mark(budget, false)) return "mark";
        return isEmpty(this.#suspects) ? "idle" : "retally";
      case "retally":
        this.#survey.tally(this.#suspects, this.#tallied, [], budget);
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
    const spaces = { unchecked: this.#tallied, suspects: this.#suspects, live: this.#visited[0] };
    return this.#survey.mark({ ...spaces, trustsChange }, budget);
  }

  #beginPass(): void {
    // After a full collection its survivors are pending already.
    if (this.#collector.size(...this.#pending) === 0) {
      [this.#pending, this.#visited] = [this.#visited, this.#pending];
    }
    this.#sizeAtStart = this.size;
    this.#phase = "sweep";
  }

  #abandonPass(members: readonly Space[]): void {
    if (this.#phase !== "idle") this.#survey.forget(members);
    this.#sizeAtStart = 0;
    this.#phase = "idle";
  }
}
