import * as Flag from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { FLAG_FIELDS, HEADER } from "../storage/layout.ts";
import type { Space } from "../storage/spaces.ts";
import * as Spaces from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";

const { REFCOUNT, FLAGS, PREVIOUS, NEXT, START, LENGTH } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const { DROPPED, HOST, NEWCOMER, REACHED } = Flag;
const { YOUNG } = Spaces;

/** A large container is followed this many cells at a time. */
const CHUNK = 256;
/** A slice is rounded off by following its last few objects. */
const LOOSE_ENDS = 32;
const MIN_OVERSIZED = 4096;
const MAX_GROUP = 2 ** 30;
const KEEP_NOTE = -1;
const NO_SPACE = -1;

/** Budgets are in objects followed. Merely checking one costs this share of that. */
const CHECK = 0.25;

/** Where a slice goes, and how large it is. */
export interface Slice {
  /** The space to fill. */
  readonly into: Space;
  /** Takes each container that would cost more to examine than the rest of the slice. */
  readonly oversized: Space;
  /** How many objects to take. */
  readonly quota: number;
  /** How many more may be taken. */
  readonly slack: number;
}

/** The spaces of a search for reachable objects. */
export interface Marking {
  /** Tallied, and not yet checked for an outside reference. */
  readonly unchecked: Space;
  /** Checked, and not reached so far. */
  readonly suspects: Space;
  /** Checked and reached. */
  readonly live: Space;
  /** Also take a count below the tally as a sign of life. Sound only if no garbage was freed. */
  readonly trustsChange: boolean;
}

/** Where the targets of a followed object go. */
interface Route {
  /** A target here moves to `into`, and gets the note. */
  readonly from: Space;
  readonly into: Space;
  readonly note: number;
  /** A target here is only flagged, to be followed when its turn comes: that keeps them in order. */
  readonly inPlace: Space;
}

/**
 * Steps of bounded size that find out, between collections, which objects are worth collecting
 * together. The program runs between steps, so what they learn may be stale. That is harmless: they
 * only move objects between spaces, and a collection of any region is safe.
 */
export class Survey {
  readonly #store: Store;
  readonly #loadHost: (ref: Ref) => boolean;
  /** Objects to follow. A negated one has been begun, and the cell to go on from is beneath it. */
  readonly #frontier: number[] = [];
  #group = 0;

  /** @internal `loadHost` puts a host's edges in its cells, and returns false if it has died. */
  constructor(store: Store, loadHost: (ref: Ref) => boolean) {
    this.#store = store;
    this.#loadHost = loadHost;
    store.keepNotes();
  }

  /** Drops what has been learnt of the members. A note left over only delays an object's marking. */
  forget(spaces: readonly Space[]): void {
    const { words, notes } = this.#store;
    for (const space of spaces) {
      for (let ref = words[space + NEXT]!; ref !== space; ref = words[ref + NEXT]!) {
        notes[ref >> 3] = 0;
      }
    }
    this.#frontier.length = 0;
  }

  /**
   * Fills `into` up to its quota, and a little beyond so as not to cut a small structure. Returns
   * false if no count in it has dropped, so that a collection could find nothing new.
   */
  takeSlice(from: Space, { into, oversized, quota, slack }: Slice): boolean {
    const store = this.#store;
    const maxLength = Math.max(quota, MIN_OVERSIZED);
    let flags = 0;
    while (store.size(into) < quota && store.size(from) > 0) {
      if (store.length(store.next(from)) > maxLength) store.move(store.next(from), oversized);
      else flags |= this.#takeRun(from, into, quota - store.size(into), maxLength);
    }
    if ((flags & DROPPED) === 0) return false;
    const looseEnds = Math.min(LOOSE_ENDS, store.size(into));
    for (
      let ref = store.previous(into);
      this.#frontier.length < looseEnds;
      ref = store.previous(ref)
    ) {
      this.#frontier.push(ref);
    }
    const route = { from, into, note: KEEP_NOTE, inPlace: NO_SPACE };
    while (this.#frontier.length > 0 && store.size(into) < quota + slack) this.#follow(route);
    this.#frontier.length = 0;
    return true;
  }

  /** Flags the young, so that {@linkcode moveNewcomers} can tell them after a collection. */
  flagNewcomers(): void {
    const { words } = this.#store;
    for (let ref = words[YOUNG + NEXT]!; ref !== YOUNG; ref = words[ref + NEXT]!) {
      words[ref + FLAGS]! |= NEWCOMER;
    }
  }

  /** Returns how many it moved. */
  moveNewcomers(from: Space, into: Space): number {
    const store = this.#store;
    const { words } = store;
    const before = store.size(from);
    for (let ref = words[from + NEXT]!; ref !== from;) {
      const first = ref;
      let count = 0;
      for (; words[ref + FLAGS]! & NEWCOMER; ref = words[ref + NEXT]!, count++) {
        words[ref + FLAGS] = words[ref + FLAGS]! & ~(SPACE_BITS | NEWCOMER | DROPPED) | into;
      }
      if (count > 0) store.spliceRun(from, first, ref, count, into);
      else ref = words[ref + NEXT]!;
    }
    return before - store.size(from);
  }

  /** Moves up to `budget` objects, tallying their references into `from`, `into` and `others`. */
  tally(from: Space, into: Space, others: readonly Space[], budget: number): void {
    const store = this.#store;
    const members = [from, into, ...others].reduce((bits, space) => bits | 1 << (space >> 3), 0);
    while (budget > 0 && store.size(from) > 0) {
      const first = store.next(from);
      if (!store.hasAny(first, HOST)) {
        budget -= this.#tallyRun(from, into, members, budget);
        continue;
      }
      budget--;
      store.move(first, into);
      store.lower(first, REACHED);
      if (!this.#loadHost(first)) continue;
      tallyCells(first, store.words, store.pool.cells, store.notes, members);
      store.resize(first, 0);
    }
  }

  /**
   * Marks from the objects that have more references than were tallied. Returns true when it is
   * done: then the suspects include all that was garbage when the tally began.
   */
  mark(marking: Marking, budget: number): boolean {
    const route = {
      from: marking.suspects,
      into: marking.live,
      note: 0,
      inPlace: marking.unchecked,
    };
    while (budget > 0) {
      if (this.#frontier.length > 0) budget -= this.#follow(route);
      else if (this.#store.size(marking.unchecked) === 0) return true;
      else budget -= this.#checkRun(marking, route, budget);
    }
    return false;
  }

  /**
   * Sorts objects into groups, each being what one of them reaches and no earlier group has. So no
   * cycle spans two groups, and no group refers to a later one. Returns true when it is done.
   */
  group(from: Space, into: Space, budget: number): boolean {
    const store = this.#store;
    const route = { from, into, note: this.#group, inPlace: NO_SPACE };
    while (budget > 0) {
      if (this.#frontier.length > 0) budget -= this.#follow(route);
      else if (store.size(from) === 0) return true;
      else {
        route.note = this.#group = this.#group % MAX_GROUP + 1;
        this.#reach(store.next(from), route);
      }
    }
    return false;
  }

  /** Moves whole groups until there are `quota` objects, last first: nothing left refers to them. */
  takeGroups(from: Space, into: Space, quota: number): void {
    const { words, notes } = this.#store;
    let [first, group, count] = [from, 0, 0];
    for (let ref = words[from + PREVIOUS]!; ref !== from; ref = words[ref + PREVIOUS]!) {
      if (notes[ref >> 3] !== group && count >= quota) break;
      group = notes[ref >> 3]!;
      notes[ref >> 3] = 0;
      words[ref + FLAGS]! ^= from ^ into;
      first = ref;
      count++;
    }
    if (count > 0) this.#store.spliceRun(from, first, from, count, into);
  }

  /** Returns the flags of all that it took, or-ed together. */
  #takeRun(from: Space, into: Space, limit: number, maxLength: number): number {
    let flags = 0;
    const { words } = this.#store;
    const first = words[from + NEXT]!;
    let ref = first;
    let count = 0;
    for (
      ;
      count < limit && ref !== from && words[ref + LENGTH]! <= maxLength;
      ref = words[ref + NEXT]!
    ) {
      flags |= words[ref + FLAGS]!;
      words[ref + FLAGS] = words[ref + FLAGS]! & ~(SPACE_BITS | DROPPED) | into;
      count++;
    }
    this.#store.spliceRun(from, first, ref, count, into);
    return flags;
  }

  /** Tallies the built-in objects at the front. Returns how many. */
  #tallyRun(from: Space, into: Space, members: number, limit: number): number {
    const { words, notes, pool: { cells } } = this.#store;
    const first = words[from + NEXT]!;
    let ref = first;
    let count = 0;
    for (
      ;
      count < limit && ref !== from && (words[ref + FLAGS]! & HOST) === 0;
      ref = words[ref + NEXT]!
    ) {
      words[ref + FLAGS] = words[ref + FLAGS]! & ~(SPACE_BITS | REACHED) | into;
      tallyCells(ref, words, cells, notes, members);
      count++;
    }
    this.#store.spliceRun(from, first, ref, count, into);
    return count;
  }

  /** Moves the unchecked objects at the front that share a verdict. Returns the cost. */
  #checkRun(
    { unchecked, suspects, live, trustsChange }: Marking,
    route: Route,
    budget: number,
  ): number {
    const { words, notes, pool: { cells } } = this.#store;
    const first = words[unchecked + NEXT]!;
    const isLive = showsLife(first, words, notes, trustsChange);
    if (isLive && isSlow(first, words)) {
      words[first + FLAGS]! &= ~REACHED;
      this.#reach(first, route);
      return CHECK;
    }
    const into = isLive ? live : suspects;
    const limit = isLive ? budget : budget / CHECK;
    let ref = first;
    let count = 0;
    do {
      words[ref + FLAGS] = words[ref + FLAGS]! & ~(SPACE_BITS | REACHED) | into;
      notes[ref >> 3] = 0;
      if (isLive) {
        this.#reachTargets(words, cells, words[ref + START]!, words[ref + LENGTH]!, route);
      }
      ref = words[ref + NEXT]!;
    } while (
      ++count < limit && ref !== unchecked && this.#frontier.length === 0 &&
      showsLife(ref, words, notes, trustsChange) === isLive && !(isLive && isSlow(ref, words))
    );
    this.#store.spliceRun(unchecked, first, ref, count, into);
    return isLive ? count : count * CHECK;
  }

  #reach(ref: Ref, { into, note }: Route): void {
    this.#store.move(ref, into);
    if (note !== KEEP_NOTE) this.#store.notes[ref >> 3] = note;
    this.#frontier.push(ref);
  }

  /** Reaches the targets of the newest object on the frontier. Returns 1 if that finishes it. */
  #follow(route: Route): number {
    const store = this.#store;
    const frontier = this.#frontier;
    const entry = frontier.pop()!;
    const ref = Math.abs(entry);
    const from = entry > 0 ? 0 : frontier.pop()!;
    const flags = store.flags(ref);
    // It may have been freed since it was reached.
    if ((flags & SPACE_BITS) !== route.into) return 1;
    if (flags & HOST && !this.#loadHost(ref)) return 1;

    const { words, pool: { cells } } = store;
    const start = words[ref + START]!;
    const length = words[ref + LENGTH]!;
    const end = flags & HOST || length <= from + CHUNK ? length : from + CHUNK;
    if (end < length) frontier.push(end, -ref);
    this.#reachTargets(words, cells, start + from, end - from, route);
    if (flags & HOST) store.resize(ref, 0);
    return end < length ? 0 : 1;
  }

  #reachTargets(
    words: Int32Array,
    cells: Int32Array,
    start: number,
    count: number,
    route: Route,
  ): void {
    for (let at = start; at < start + count; at++) {
      const target = cells[at]!;
      if (target <= 0) continue;
      const space = words[target + FLAGS]! & SPACE_BITS;
      if (space === route.inPlace) words[target + FLAGS]! |= REACHED;
      else if (space === route.from) this.#reach(target, route);
    }
  }
}

function showsLife(ref: Ref, words: Int32Array, notes: Int32Array, trustsChange: boolean): boolean {
  if (words[ref + FLAGS]! & REACHED) return true;
  const outside = words[ref + REFCOUNT]! - notes[ref >> 3]!;
  return outside > 0 || (trustsChange && outside < 0);
}

/** Whether following it takes user code, or more than one chunk. */
function isSlow(ref: Ref, words: Int32Array): boolean {
  return (words[ref + FLAGS]! & HOST) !== 0 || words[ref + LENGTH]! > CHUNK;
}

/** `members` has a bit for each space whose objects are tallied. */
function tallyCells(
  ref: Ref,
  words: Int32Array,
  cells: Int32Array,
  notes: Int32Array,
  members: number,
): void {
  const start = words[ref + START]!;
  for (let at = start + words[ref + LENGTH]! - 1; at >= start; at--) {
    const target = cells[at]!;
    if (target > 0 && members >> ((words[target + FLAGS]! & SPACE_BITS) >> 3) & 1) {
      notes[target >> 3]!++;
    }
  }
}
