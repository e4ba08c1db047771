import type { Ref } from "../storage/headers.ts";
import { IntStack } from "../storage/int_stack.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import { FLAG_CHECKS_PER_UNIT, type HeapCursor } from "../storage/heap_scans.ts";

/** A component that costs more than this many budgets is checked before it is collected. */
const MAX_UNCHECKED_BUDGETS = 2;

/**
 * The components that wait to be collected. None refers to a later one, so the last goes first.
 *
 * Marking can miss live objects that the program moves. A small live component is simply collected,
 * and survives. Collecting a large one would be a long pause for nothing, so it is checked first,
 * in steps. By then the garbage that referred to it has been freed. So it is garbage only if its
 * members' counts add up to exactly the number of references among them.
 */
export class ComponentQueue {
  readonly #store: Store;
  readonly #cursor: HeapCursor;
  readonly #members = new IntStack();
  // For each component: where its members start, its cost, and the references within it.
  readonly #starts = new IntStack();
  readonly #costs = new IntStack();
  readonly #innerEdges = new IntStack();
  #nextStart = 0;
  #nextCost = 0;
  /** The check of the last component: the next member to count, and the sum of counts so far. */
  #check: { at: number; sum: number } | "passed" | undefined;

  constructor(store: Store, cursor: HeapCursor) {
    this.#store = store;
    this.#cursor = cursor;
  }

  get isEmpty(): boolean {
    return this.#members.length === 0;
  }

  /** Adds an object to the component that is being built. */
  add(ref: Ref): void {
    this.#members.push(ref);
    this.#nextCost += 1 + this.#store.length(ref);
  }

  /** Ends the component that is being built. */
  close(innerEdges: number): void {
    this.#starts.push(this.#nextStart);
    this.#costs.push(this.#nextCost);
    this.#innerEdges.push(innerEdges);
    this.#nextStart = this.#members.length;
    this.#nextCost = 0;
  }

  /** Moves whole components into a space, until the budget is spent or one needs its check. */
  take(into: Space, budget: number): void {
    for (let left = budget; left > 0 && !this.isEmpty;) {
      if (this.#costs.top > MAX_UNCHECKED_BUDGETS * budget && this.#check !== "passed") {
        this.#check ??= { at: this.#starts.top, sum: 0 };
        return;
      }
      left -= this.#costs.top;
      this.#moveFrom(this.#popComponent(), into);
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
    const count = Math.min(members.length - check.at, budget * FLAG_CHECKS_PER_UNIT);
    for (const end = check.at + count; check.at < end; check.at++) {
      const ref = members.at(check.at);
      if (this.#cursor.has(ref)) check.sum += this.#store.refcount(ref);
    }
    if (check.at === members.length) {
      if (check.sum === this.#innerEdges.top) this.#check = "passed";
      else members.length = this.#popComponent();
    }
    return budget - Math.ceil(count / FLAG_CHECKS_PER_UNIT);
  }

  /** Returns where the component's members start. */
  #popComponent(): number {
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
      // The object may have been freed or untracked since the search.
      if (this.#cursor.has(ref)) this.#store.move(ref, into);
    }
  }
}
