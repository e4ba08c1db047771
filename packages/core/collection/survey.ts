import type { HeapState } from "../heap_state.ts";
import { readHosts, reportingFaults } from "../host_edges.ts";
import { HOST, NEWCOMER } from "../storage/flags.ts";
import { indexOf, type Ref, type Space, type Store, YOUNG } from "../storage/store.ts";

/** A large container is followed this many cells at a time. */
const CHUNK = 256;
const KEEP_NOTE = -1;

// Budgets are in objects. Following one is half moving it and half reading its cells.
const HALF = 0.5;
const ROOT_CHECK = 0.25;

/** The spaces of a search for reachable objects. */
export interface Marking {
  /** Tallied, and not yet checked for an outside reference. */
  readonly unchecked: Space;
  /** Checked, and not reached so far. */
  readonly suspects: Space;
  /** Reached. */
  readonly live: Space;
  /** Also take a count below the tally as a sign of life. Sound only if no garbage was freed. */
  readonly trustsChange: boolean;
}

/**
 * Steps of bounded size that find out, between collections, which objects are worth collecting
 * together. The program runs between steps, so what they learn may be stale. That is harmless: they
 * only move objects between spaces, and a collection of any region is safe.
 */
export class Survey {
  readonly #state: HeapState;
  readonly #store: Store;
  /** For each object, the references to it that have been tallied, or later its group. */
  #notes = new Int32Array(0);
  /** Pairs of an object to follow and the cell to go on from. */
  readonly #frontier: number[] = [];
  #group = 0;

  /** @internal Surveys come from a collector. */
  constructor(state: HeapState) {
    this.#state = state;
    this.#store = state.store;
  }

  /** Makes room for every object that exists now. */
  begin(): void {
    const { extent } = this.#store;
    if (this.#notes.length < extent) this.#notes = new Int32Array(Math.ceil(extent * 1.25));
    this.#group = 0;
  }

  /** Drops all that has been learnt. */
  forget(): void {
    this.#notes = new Int32Array(0);
    this.#frontier.length = 0;
  }

  /** Moves `quota` objects, and up to `slack` more so as not to cut through a small structure. */
  takeSlice(from: Space, into: Space, quota: number, slack: number): void {
    const store = this.#store;
    while (store.size(into) < quota && store.size(from) > 0) {
      this.#reach(store.next(from), into, KEEP_NOTE);
      while (this.#frontier.length > 0 && store.size(into) < quota + slack) {
        this.#follow(from, from, into, KEEP_NOTE, quota + slack - store.size(into));
      }
    }
    this.#frontier.length = 0;
  }

  /** Flags the young, so that {@linkcode moveNewcomers} can tell them after a collection. */
  flagNewcomers(): void {
    const store = this.#store;
    for (let ref = store.next(YOUNG); ref !== YOUNG; ref = store.next(ref)) {
      store.raise(ref, NEWCOMER);
    }
  }

  /** Returns how many it moved. */
  moveNewcomers(from: Space, into: Space): number {
    const newcomers = this.#store.members(from, NEWCOMER);
    for (const ref of newcomers) {
      this.#store.lower(ref, NEWCOMER);
      this.#store.move(ref, into);
    }
    return newcomers.length;
  }

  /** Moves up to `budget` objects, tallying their references into `from`, `into` and `also`. */
  tally(from: Space, into: Space, also: Space, budget: number): void {
    const store = this.#store;
    for (; budget > 0 && store.size(from) > 0; budget--) {
      const ref = store.next(from);
      store.move(ref, into);
      const hostTargets = this.#hostTargets(ref);
      const length = hostTargets?.length ?? store.length(ref);
      for (let i = 0; i < length; i++) {
        const target = hostTargets ? hostTargets[i]! : store.cell(ref, i);
        if (target <= 0) continue;
        const space = store.spaceOf(target);
        if (space === from || space === into || space === also) this.#notes[indexOf(target)]!++;
      }
    }
  }

  /**
   * Marks from the objects that have more references than were tallied. Returns true when it is
   * done: then the suspects include all that was garbage when the tally began.
   */
  mark({ unchecked, suspects, live, trustsChange }: Marking, budget: number): boolean {
    const store = this.#store;
    while (budget > 0) {
      if (this.#frontier.length > 0) {
        budget -= this.#follow(unchecked, suspects, live, 0, Infinity);
        continue;
      }
      if (store.size(unchecked) === 0) return true;
      const ref = store.next(unchecked);
      const outside = store.refcount(ref) - this.#notes[indexOf(ref)]!;
      if (outside > 0 || (trustsChange && outside < 0)) {
        this.#reach(ref, live, 0);
      } else {
        store.move(ref, suspects);
        this.#notes[indexOf(ref)] = 0;
      }
      budget -= ROOT_CHECK;
    }
    return false;
  }

  /**
   * Sorts objects into groups, each being what one of them reaches and no earlier group has. So no
   * cycle spans two groups, and no group refers to a later one. Returns true when it is done.
   */
  group(from: Space, into: Space, budget: number): boolean {
    const store = this.#store;
    while (budget > 0) {
      if (this.#frontier.length > 0) {
        budget -= this.#follow(from, from, into, this.#group, Infinity);
      } else if (store.size(from) > 0) {
        this.#reach(store.next(from), into, ++this.#group);
        budget -= HALF;
      } else return true;
    }
    return false;
  }

  /** Moves whole groups until there are `quota` objects, last first: nothing left refers to them. */
  takeGroups(from: Space, into: Space, quota: number): void {
    const store = this.#store;
    let current = 0;
    while (store.size(from) > 0) {
      const ref = store.previous(from);
      const group = this.#notes[indexOf(ref)]!;
      if (group !== current && store.size(into) >= quota) return;
      current = group;
      this.#notes[indexOf(ref)] = 0;
      store.move(ref, into);
    }
  }

  #reach(ref: Ref, into: Space, note: number): void {
    this.#store.move(ref, into);
    if (note !== KEEP_NOTE) this.#notes[indexOf(ref)] = note;
    this.#frontier.push(ref, 0);
  }

  /** Reaches up to `limit` targets of the newest object on the frontier. Returns the cost. */
  #follow(from: Space, orFrom: Space, into: Space, note: number, limit: number): number {
    const store = this.#store;
    const start = this.#frontier.pop()!;
    const ref = this.#frontier.pop()!;
    // It may have been freed since it was reached.
    if (store.spaceOf(ref) !== into) return HALF;
    const hostTargets = this.#hostTargets(ref);
    const end = hostTargets?.length ?? Math.min(store.length(ref), start + CHUNK);
    const isLastChunk = hostTargets !== undefined || end === store.length(ref);
    if (!isLastChunk) this.#frontier.push(ref, end);
    let reached = 0;
    for (let i = hostTargets ? 0 : start; i < end && reached < limit; i++) {
      const target = hostTargets ? hostTargets[i]! : store.cell(ref, i);
      if (target <= 0) continue;
      const space = store.spaceOf(target);
      if (space !== from && space !== orFrom) continue;
      this.#reach(target, into, note);
      reached++;
    }
    return (reached + (isLastChunk ? 1 : 0)) * HALF;
  }

  #hostTargets(ref: Ref): readonly Ref[] | undefined {
    if (!this.#store.hasAny(ref, HOST)) return undefined;
    return readHosts(this.#state, [ref], reportingFaults(this.#state))[0]?.targets ?? [];
  }
}
