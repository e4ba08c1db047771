import { NEEDS_BARRIER, ON_COMPONENT_STACK, UNMARKED } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import type { HostLoader } from "./worklist.ts";
import { ComponentSearch } from "./component_search.ts";
import { Marking } from "./marking.ts";
import { Slicing } from "./slicing.ts";
import { Counting } from "./counting.ts";

/** What a pass needs to know of hand-written hosts. */
export interface Hosts {
  readonly load: HostLoader;
  count(): number;
}

/** How much one increment may do. */
export interface Budget {
  /** How many objects a slice should have. */
  readonly objects: number;
  /** How many objects and references may be read. */
  readonly work: number;
  /**
   * Whether the whole pass takes only a few increments. It is then cheaper to skip slicing and the
   * component search, and collect all the unmarked objects at once.
   */
  readonly isShortPass: boolean;
}

/** Blocks of cells come in powers of two, so on average a quarter of each is unused. */
const TYPICAL_BLOCK_FILL = 0.75;

/**
 * Chooses which old objects each increment collects. One pass slices, counts, marks, searches for
 * components and hands those out, each in steps of bounded work. docs/incremental.md has the
 * design.
 *
 * The program runs between the steps, so what a pass has learned may be out of date. That is safe,
 * because a pass only chooses regions, and collecting any region is safe.
 */
export class IncrementalPass {
  readonly #store: Store;
  readonly #hosts: Hosts;
  readonly #spaces: readonly Space[];
  #phase: Slicing | Counting | Marking | ComponentSearch | undefined;
  /** How many references hosts have reported in this counting phase, and in the one before. */
  #hostEdges = 0;
  #lastHostEdges = 0;

  /** @internal */
  constructor(store: Store, hosts: Hosts, spaces: readonly Space[]) {
    this.#store = store;
    this.#hosts = hosts;
    this.#spaces = spaces;
    store.enablePassData();
  }

  /** Whether no pass is under way. */
  get isIdle(): boolean {
    return this.#phase === undefined;
  }

  /** The cost of one walk: a unit for each member, and a flag check for each other address. */
  get scanSize(): number {
    const members = this.#members();
    return members + (this.#store.indexLimit - members) / 4;
  }

  /** About how many objects and references it takes to read all the members once. */
  get scanWork(): number {
    const store = this.#store;
    const hostEdges = Math.max(this.#hostEdges, this.#lastHostEdges);
    const share = this.#members() / Math.max(1, store.objectCount);
    return this.scanSize + Math.max(store.pool.used * TYPICAL_BLOCK_FILL * share, hostEdges);
  }

  /** Before a collection: moves the objects that it should examine, if any, into a space. */
  chooseRegion(into: Space, { objects, work, isShortPass }: Budget): void {
    const phase = this.#phase ??= new Slicing(this.#store, this.#spaces);
    if (phase instanceof Slicing) {
      if (isShortPass) this.#phase = this.#newCounting();
      else phase.take(into, objects, work);
    } else if (phase instanceof ComponentSearch) {
      if (isShortPass) phase.takeAll(into);
      // Collecting an object costs more than reading it, so this gets only 3/4 of the budget.
      else if (phase.isDone) phase.take(into, work - (work >> 2));
    }
  }

  /**
   * After the collection: goes on with the pass. Young garbage is gone by then, so it cannot make
   * an old object look like a root.
   */
  advance({ work }: Budget): void {
    const first = this.#phase;
    if (first instanceof Slicing) {
      if (first.review()) this.#phase = this.#newCounting();
      return;
    }
    let left = work;
    for (let phase = first; phase && left > 0; phase = this.#phase as typeof first) {
      // The search waits for the next increment, whose budget may make it unnecessary.
      if (phase instanceof ComponentSearch && phase !== first) break;
      left = phase.advance(left);
      // A host's traverse may have ended the pass by freezing.
      if (!phase.isDone || this.#phase !== phase) break;
      if (phase instanceof ComponentSearch && !phase.isEmpty) break;
      this.#phase = this.#after(phase);
    }
    this.#store.work += work - left;
  }

  /** Abandons the pass, so that the next increment begins a new one. */
  restart(): void {
    this.#phase = this.#store.writeBarrierLog = undefined;
  }

  /** What is wrong with a live object's flags, if anything. For `verify`. */
  faultOf(ref: Ref): string | undefined {
    const store = this.#store;
    const phase = this.#phase;
    const isUnmarked = store.hasAny(ref, UNMARKED);
    if (store.hasAny(ref, NEEDS_BARRIER)) {
      if (!isUnmarked) return "is marked but has a write barrier";
      if (phase instanceof Marking && !store.writeBarrierLog) return "has a barrier with no log";
    }
    if (!store.hasAny(ref, ON_COMPONENT_STACK)) return undefined;
    if (isUnmarked) return "is visited but still unmarked";
    // An abandoned pass leaves flags behind, which the next counting phase clears.
    const isLost = phase instanceof Marking ||
      (phase instanceof ComponentSearch && !phase.hasOnStack(ref));
    return isLost ? "is flagged for the component stack but is not on it" : undefined;
  }

  #after(phase: Counting | Marking | ComponentSearch): Marking | ComponentSearch | undefined {
    const store = this.#store;
    store.writeBarrierLog = undefined;
    if (phase instanceof ComponentSearch) return undefined;
    if (phase instanceof Marking) return new ComponentSearch(store, this.#hosts.load, this.#spaces);
    this.#lastHostEdges = 0;
    return new Marking(store, this.#hosts.load, this.#members(), () => this.#hosts.count() === 0);
  }

  #members(): number {
    return this.#spaces.reduce((sum, space) => sum + this.#store.size(space), 0);
  }

  #newCounting(): Counting {
    [this.#lastHostEdges, this.#hostEdges] = [this.#hostEdges, 0];
    const load: HostLoader = (ref) => {
      const fields = this.#hosts.load(ref);
      if (fields >= 0) this.#hostEdges += this.#store.length(ref) - fields;
      return fields;
    };
    return new Counting(this.#store, load, this.#spaces);
  }
}
