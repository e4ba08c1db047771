import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import type { HostLoader } from "./frontier.ts";
import { Grouping } from "./grouping.ts";
import { Marking } from "./marking.ts";
import { Slicing } from "./slicing.ts";
import { Tallying } from "./tallying.ts";

/** What a survey needs to know of hand-written hosts. */
export interface Hosts {
  readonly load: HostLoader;
  count(): number;
}

/** How much one step may do. */
export interface Allowance {
  /** The objects that a slice is to have. */
  readonly objects: number;
  /** The objects and references that may be read. */
  readonly work: number;
  /**
   * The pass is so short that it costs less to slice nothing, and take all the unreached at once.
   */
  readonly isBrisk: boolean;
}

/** Blocks of cells come in powers of two. */
const USUAL_FILL = 0.75;

/**
 * Passes over some spaces, in steps of bounded work, that find the objects worth collecting
 * together. The program runs between steps, so what they learn may be stale. That is harmless: they
 * only choose regions, and a collection of any region is safe.
 *
 * A pass slices, tallies, marks and groups, and then hands out the groups.
 */
export class Survey {
  readonly #store: Store;
  readonly #hosts: Hosts;
  readonly #spaces: readonly Space[];
  #phase: Slicing | Tallying | Marking | Grouping | undefined;
  /** The references that hosts have reported to this tally, and to the one before. */
  #hostEdges = 0;
  #lastHostEdges = 0;

  /** @internal */
  constructor(store: Store, hosts: Hosts, spaces: readonly Space[]) {
    this.#store = store;
    this.#hosts = hosts;
    this.#spaces = spaces;
    store.keepNotes();
  }

  /** Whether no pass is under way. */
  get isIdle(): boolean {
    return this.#phase === undefined;
  }

  /** The members, with the other addresses that a pass must look at counted for what they cost. */
  get breadth(): number {
    const members = this.#members();
    return members + (this.#store.extent - members) / 4;
  }

  /** About how many objects and references it takes to read all the members once. */
  get workload(): number {
    const store = this.#store;
    const hostEdges = Math.max(this.#hostEdges, this.#lastHostEdges);
    const share = this.#members() / Math.max(1, store.population);
    return this.breadth + Math.max(store.pool.used * USUAL_FILL * share, hostEdges);
  }

  /** Before a collection: moves the objects that it should examine, if any, into a space. */
  choose(into: Space, { objects, work, isBrisk }: Allowance): void {
    const phase = this.#phase ??= new Slicing(this.#store, this.#spaces);
    if (phase instanceof Slicing) {
      if (isBrisk) this.#phase = this.#newTallying();
      else phase.take(into, objects, work);
    } else if (phase instanceof Grouping) {
      if (isBrisk) phase.takeAll(into);
      // Collecting costs more than reading does.
      else if (phase.isDone) phase.take(into, work - (work >> 2));
    }
  }

  /** After it, when no young garbage is there to look like a root: goes on with the pass. */
  advance({ work }: Allowance): void {
    const first = this.#phase;
    if (first instanceof Slicing) {
      if (first.review()) this.#phase = this.#newTallying();
      return;
    }
    let left = work;
    for (let phase = first; phase && left > 0; phase = this.#phase as typeof first) {
      // Grouping begins with a step of its own, which may find it needless.
      if (phase instanceof Grouping && phase !== first) break;
      left = phase.advance(left);
      // A host's traverse may have ended the pass by freezing.
      if (!phase.isDone || this.#phase !== phase) break;
      if (phase instanceof Grouping && !phase.isEmpty) break;
      this.#phase = this.#after(phase);
    }
    this.#store.work += work - left;
  }

  /** Gives up the pass, so that the next step begins another. */
  restart(): void {
    this.#phase = this.#store.stirred = undefined;
  }

  #after(phase: Tallying | Marking | Grouping): Marking | Grouping | undefined {
    const store = this.#store;
    store.stirred = undefined;
    if (phase instanceof Grouping) return undefined;
    if (phase instanceof Marking) return new Grouping(store, this.#hosts.load, this.#spaces);
    this.#lastHostEdges = 0;
    return new Marking(store, this.#hosts.load, this.#members(), () => this.#hosts.count() === 0);
  }

  #members(): number {
    return this.#spaces.reduce((sum, space) => sum + this.#store.size(space), 0);
  }

  #newTallying(): Tallying {
    [this.#lastHostEdges, this.#hostEdges] = [this.#hostEdges, 0];
    const load: HostLoader = (ref) => {
      const fields = this.#hosts.load(ref);
      if (fields >= 0) this.#hostEdges += this.#store.length(ref) - fields;
      return fields;
    };
    return new Tallying(this.#store, load, this.#spaces);
  }
}
