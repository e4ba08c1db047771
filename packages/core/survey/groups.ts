import type { Ref } from "../storage/headers.ts";
import { IntStack } from "../storage/int_stack.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import { GLANCES, type Sweep } from "../storage/sweeps.ts";

/** A group that costs more than this many budgets is checked before it is collected. */
const LARGE = 2;

/**
 * The groups that wait to be collected. None refers to a later one, so they are taken last first.
 *
 * Marking can miss live objects that the program moves. That is cheap for a small group, which is
 * collected and survives. A large one would be a long pause, so it is checked first, in pieces. By
 * its turn the garbage that referred to it is gone. So if it is garbage, its members' counts add up
 * to exactly the references among them, however often the program has taken and released them.
 */
export class Groups {
  readonly #store: Store;
  readonly #sweep: Sweep;
  readonly #members = new IntStack();
  // For each group: where its members start, its objects and cells, and the references within it.
  readonly #starts = new IntStack();
  readonly #costs = new IntStack();
  readonly #innerEdges = new IntStack();
  #nextStart = 0;
  #nextCost = 0;
  /** The check of the last group: the next member to count, and the sum of the counts so far. */
  #check: { at: number; sum: number } | "passed" | undefined;

  constructor(store: Store, sweep: Sweep) {
    this.#store = store;
    this.#sweep = sweep;
  }

  get isEmpty(): boolean {
    return this.#members.length === 0;
  }

  /** Adds an object to the group that is being made. */
  add(ref: Ref): void {
    this.#members.push(ref);
    this.#nextCost += 1 + this.#store.length(ref);
  }

  /** Ends the group that is being made. */
  close(innerEdges: number): void {
    this.#starts.push(this.#nextStart);
    this.#costs.push(this.#nextCost);
    this.#innerEdges.push(innerEdges);
    this.#nextStart = this.#members.length;
    this.#nextCost = 0;
  }

  /** Moves whole groups into a space, until the budget is spent or a group needs its check. */
  take(into: Space, budget: number): void {
    for (let left = budget; left > 0 && !this.isEmpty;) {
      if (this.#costs.top > LARGE * budget && this.#check !== "passed") {
        this.#check ??= { at: this.#starts.top, sum: 0 };
        return;
      }
      left -= this.#costs.top;
      this.#moveFrom(this.#popGroup(), into);
    }
  }

  takeAll(into: Space): void {
    this.#moveFrom(0, into);
    this.#check = undefined;
  }

  /** Goes on with the check that `take` asked for, if any. Returns what is left of the budget. */
  check(budget: number): number {
    const check = this.#check;
    if (typeof check !== "object") return budget;
    const members = this.#members;
    const count = Math.min(members.length - check.at, budget * GLANCES);
    for (const end = check.at + count; check.at < end; check.at++) {
      const ref = members.at(check.at);
      if (this.#sweep.has(ref)) check.sum += this.#store.refcount(ref);
    }
    if (check.at === members.length) {
      if (check.sum === this.#innerEdges.top) this.#check = "passed";
      else members.length = this.#popGroup();
    }
    return budget - Math.ceil(count / GLANCES);
  }

  /** Returns where the group's members start. */
  #popGroup(): number {
    this.#check = undefined;
    this.#costs.pop();
    this.#innerEdges.pop();
    return this.#starts.pop();
  }

  #moveFrom(start: number, into: Space): void {
    const members = this.#members;
    this.#store.work += members.length - start;
    while (members.length > start) {
      const ref = members.pop();
      // It may have been freed or untracked since.
      if (this.#sweep.has(ref)) this.#store.move(ref, into);
    }
  }
}
