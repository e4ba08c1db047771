import type { GcObject, Heap, List } from "@pygc/core";
import { Collector, reportUnraisable, type Space } from "@pygc/core/internal";
import { DEBUG_SAVEALL, DEBUG_STATS, DEBUG_UNCOLLECTABLE, DebugOutput } from "./debug_output.ts";
import { ResourceWarning } from "./errors.ts";
import { GenerationalPolicy } from "./policies/generational.ts";
import { IncrementalPolicy } from "./policies/incremental.ts";
import type { Generation, Policy, Thresholds } from "./policies/policy.ts";
import type { Profile } from "./profiles/profile.ts";
import type { CollectionCost, CollectionInfo, GcCallback, GenerationStats } from "./statistics.ts";

export const GENERATIONS: readonly Generation[] = [0, 1, 2];

const POLICIES = { generational: GenerationalPolicy, incremental: IncrementalPolicy };

type Figures = Omit<CollectionInfo, "generation"> & CollectionCost;
const NO_FIGURES: Figures = { collected: 0, uncollectable: 0, candidates: 0, duration: 0 };

/** Runs each collection with its callbacks, debug output and statistics, and sets the trigger. */
export class Engine {
  readonly profile: Profile;
  readonly collector: Collector;
  readonly policy: Policy;
  readonly garbage: List<GcObject>;
  readonly debug: DebugOutput;
  readonly callbacks: GcCallback[] = [];
  readonly freeLists = new Set<() => void>();
  readonly #totals = GENERATIONS.map(() => ({ collections: 0, ...NO_FIGURES }));
  #enabled = true;

  constructor(heap: Heap, profile: Profile) {
    this.profile = profile;
    this.collector = new Collector(heap, profile);
    this.policy = new POLICIES[profile.policy](this.collector, profile);
    this.garbage = this.collector.newPermanentList();
    this.debug = new DebugOutput(profile, this.garbage);
    this.#setTrigger();
  }

  get enabled(): boolean {
    return this.#enabled;
  }

  setEnabled(enabled: boolean): void {
    this.#enabled = enabled;
    this.#setTrigger();
  }

  setThresholds(thresholds: Thresholds): void {
    this.policy.setThresholds(thresholds);
    this.#setTrigger();
  }

  /** Where the objects of these generations are. */
  spacesOf(generations: readonly Generation[]): Space[] {
    return generations.flatMap((generation) => this.policy.spacesOf(generation));
  }

  stats(): GenerationStats[] {
    return this.#totals.map(({ collections, ...figures }) => ({
      collections,
      ...this.#reported(figures),
    }));
  }

  /** Returns the number of unreachable objects. Inside a collection it does nothing. */
  collect(generation: Generation, callbacks = this.callbacks): number {
    return this.collector.exclusively(() => {
      const { printsStatsLast } = this.profile;
      this.#notify(callbacks, "start", generation, NO_FIGURES);
      const figures = this.#run(generation);
      if (!printsStatsLast) this.#printDone(figures);
      this.#notify(callbacks, "stop", generation, figures);
      if (printsStatsLast) this.#printDone(figures);
      return figures.collected + figures.uncollectable;
    }) ?? 0;
  }

  freeze(): void {
    this.policy.freeze();
    this.collector.resetAllocations();
  }

  /** Runs the last collections of an interpreter that ends, and returns its warning, if any. */
  shutDown(): ResourceWarning | undefined {
    if (this.#enabled) this.collect(2);
    if (!this.profile.warnsAtShutdown) return undefined;
    this.collect(2, []);
    const { size } = this.garbage;
    if (size === 0 || this.debug.has(DEBUG_SAVEALL)) return undefined;
    const lists = this.debug.has(DEBUG_UNCOLLECTABLE);
    if (lists) this.debug.printGarbage();
    const hint = lists ? "" : "; use gc.set_debug(gc.DEBUG_UNCOLLECTABLE) to list them";
    return new ResourceWarning(`gc: ${size} uncollectable objects at shutdown${hint}`);
  }

  #run(generation: Generation): Figures {
    const started = performance.now();
    if (this.debug.has(DEBUG_STATS)) this.#printStart(generation);
    this.collector.resetAllocations();
    const { collected, uncollectable, examined } = this.policy.collect(generation, this.debug);
    if (generation === 2) this.#emptyFreeLists();
    const duration = (performance.now() - started) / 1000;

    const totals = this.#totals[generation]!;
    totals.collections++;
    totals.collected += collected;
    totals.uncollectable += uncollectable;
    totals.candidates += examined;
    totals.duration += duration;
    return { collected, uncollectable, candidates: examined, duration };
  }

  #emptyFreeLists(): void {
    for (const empty of [...this.freeLists]) this.#guard("a free list", empty);
    this.collector.trim();
  }

  #notify(
    callbacks: readonly GcCallback[],
    phase: "start" | "stop",
    generation: Generation,
    figures: Figures,
  ): void {
    if (callbacks.length === 0) return;
    const info = { generation, ...this.#reported(figures) };
    // As in CPython, callbacks share one `info`, and changes to the array count at once.
    for (const callback of callbacks) this.#guard("a gc callback", () => callback(phase, info));
  }

  #reported(figures: Figures): Omit<CollectionInfo, "generation"> {
    const { collected, uncollectable } = figures;
    return this.profile.reportsCandidates ? figures : { collected, uncollectable };
  }

  #printStart(generation: Generation): void {
    const sizes = GENERATIONS.map((each) => this.collector.size(...this.policy.spacesOf(each)));
    this.debug.printStart(generation, sizes, this.collector.size(...this.policy.frozen));
  }

  #printDone({ collected, uncollectable, duration }: Figures): void {
    if (!this.debug.has(DEBUG_STATS)) return;
    this.debug.printDone(collected + uncollectable, uncollectable, duration);
  }

  #guard(source: string, hook: () => void): void {
    try {
      hook();
    } catch (error) {
      reportUnraisable(this.collector.heap, { error, source, object: undefined });
    }
  }

  #setTrigger(): void {
    const [threshold0] = this.policy.thresholds;
    const limit = this.#enabled && threshold0 !== 0 ? threshold0 : Infinity;
    this.collector.setTrigger(limit, () => this.collect(this.policy.dueGeneration()));
  }
}
