import { NEVER } from "../lifetime/heap_state.ts";
import { UNGROUPED, UNREACHED, WATCHED } from "../storage/flags.ts";
import { indexOf, type Ref } from "../storage/headers.ts";
import { IntStack } from "../storage/int_stack.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import { Sweep } from "../storage/sweeps.ts";
import { Frontier, type HostLoader } from "./frontier.ts";
import { Groups } from "./groups.ts";

/**
 * Sorts the unreached into groups, which are their strongly connected components. It is Gabow's
 * path-based depth-first search, with explicit stacks so that it can stop after any step.
 */
export class Grouping {
  readonly #store: Store;
  readonly #sweep: Sweep;
  /** It holds only the object whose references are being read. */
  readonly #frontier: Frontier;
  readonly #groups: Groups;
  /** The references still to follow. `~position` marks the end of those of a visited object. */
  readonly #worklist = new IntStack();
  /** The visited objects that have no group yet. The note of each is its position here. */
  readonly #ungrouped = new IntStack();
  /** The positions at which a component may start, in rising order. */
  readonly #starts = new IntStack();
  /** For each of those, what `#innerEdges` was when the object there was visited. */
  readonly #edgesBefore = new IntStack();
  /** The references among the ungrouped that are known to lie within one component. */
  #innerEdges = 0;

  constructor(store: Store, loadHost: HostLoader, spaces: readonly Space[]) {
    this.#store = store;
    this.#sweep = new Sweep(store, spaces);
    this.#groups = new Groups(store, this.#sweep);
    this.#frontier = new Frontier(store, loadHost, (ref, from, to) => {
      for (let i = from; i < to; i++) {
        const target = store.cell(ref, i);
        if (target <= 0) continue;
        if (store.hasAny(target, UNREACHED)) this.#worklist.push(target);
        else this.#noteEdgeTo(target);
      }
    });
  }

  /** Whether every unreached object has its group. */
  get isDone(): boolean {
    return this.#sweep.isDone && this.#worklist.length === 0;
  }

  get isEmpty(): boolean {
    return this.#groups.isEmpty;
  }

  /** Returns what is left of the budget. */
  advance(budget: number): number {
    const sweep = this.#sweep;
    while ((budget = this.#frontier.follow(budget)) > 0 && !this.isDone) {
      if (this.#worklist.length > 0) {
        this.#step();
        budget--;
        continue;
      }
      sweep.budget = budget;
      const first = sweep.next(UNREACHED);
      budget = sweep.budget;
      if (first !== 0) this.#visit(first);
    }
    return budget > 0 ? this.#groups.check(budget) : budget;
  }

  /** Moves whole groups into a space. The search must be done. */
  take(into: Space, budget: number): void {
    this.#groups.take(into, budget);
  }

  /** Moves all the unreached into a space, grouped or not. */
  takeAll(into: Space): void {
    const store = this.#store;
    const sweep = this.#sweep;
    this.#frontier.clear();
    this.#worklist.length = 0;
    while (this.#ungrouped.length > 0) this.#groupNewest();
    this.#groups.takeAll(into);
    sweep.budget = NEVER;
    for (let ref = sweep.next(UNREACHED); ref !== 0; ref = sweep.next(UNREACHED)) {
      store.lower(ref, UNREACHED | WATCHED);
      store.move(ref, into);
      store.work++;
    }
  }

  #step(): void {
    const entry = this.#worklist.pop();
    if (entry < 0) this.#leave(~entry);
    else if (this.#store.hasAny(entry, UNREACHED)) this.#visit(entry);
    else this.#noteEdgeTo(entry);
  }

  #visit(ref: Ref): void {
    const store = this.#store;
    const position = this.#ungrouped.length;
    store.lower(ref, UNREACHED | WATCHED);
    store.raise(ref, UNGROUPED);
    store.notes[indexOf(ref)] = position;
    this.#ungrouped.push(ref);
    this.#starts.push(position);
    this.#edgesBefore.push(this.#innerEdges);
    this.#worklist.push(~position);
    this.#frontier.refs.push(ref);
  }

  /** A reference to an ungrouped object closes a cycle, so no component starts after that object. */
  #noteEdgeTo(target: Ref): void {
    if (!this.#store.hasAny(target, UNGROUPED)) return;
    this.#innerEdges++;
    const starts = this.#starts;
    const position = this.#store.notes[indexOf(target)]!;
    if (starts.top <= position) return;
    // Popping them one by one would take a whole ring's time in one step.
    let low = 1;
    for (let high = starts.length - 1; low < high;) {
      const middle = low + high >> 1;
      if (starts.at(middle) <= position) low = middle + 1;
      else high = middle;
    }
    starts.length = this.#edgesBefore.length = low;
  }

  /** All that the object at this position refers to has been searched. */
  #leave(position: number): void {
    if (this.#starts.top !== position) {
      // It shares a component with the object that led to it, so that reference is an inner one.
      this.#innerEdges++;
      return;
    }
    this.#groupNewest();
    if (this.#ungrouped.length > position) {
      // A component is moved to its group one member a step.
      this.#worklist.push(~position);
      return;
    }
    this.#starts.pop();
    const edgesBefore = this.#edgesBefore.pop();
    this.#groups.close(this.#innerEdges - edgesBefore);
    this.#innerEdges = edgesBefore;
  }

  #groupNewest(): void {
    const ref = this.#ungrouped.pop();
    this.#store.lower(ref, UNGROUPED);
    this.#groups.add(ref);
  }
}
