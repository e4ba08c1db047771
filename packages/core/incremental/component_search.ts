import { MAX_COUNT } from "../lifetime/heap_state.ts";
import { NEEDS_BARRIER, ON_COMPONENT_STACK, UNMARKED } from "../storage/flags.ts";
import { indexOf, type Ref } from "../storage/headers.ts";
import { IntStack } from "../storage/int_stack.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import { HeapCursor } from "../storage/heap_scans.ts";
import { type HostLoader, Worklist } from "./worklist.ts";
import { ComponentQueue } from "./component_queue.ts";

/**
 * Finds the strongly connected components of the unmarked objects. This is Gabow's path-based
 * depth-first search, with explicit stacks so that it can pause after any step.
 */
export class ComponentSearch {
  readonly #store: Store;
  readonly #cursor: HeapCursor;
  /** This holds only the one object whose references are being read. */
  readonly #worklist: Worklist;
  readonly #queue: ComponentQueue;
  /** The references still to follow. `~position` marks where those of a visited object end. */
  readonly #searchStack = new IntStack();
  /** The visited objects that are in no component yet. Each one's `passData` is its index here. */
  readonly #componentStack = new IntStack();
  /** The positions at which a component may start, in rising order. */
  readonly #starts = new IntStack();
  /** For each start, the value that `#innerEdges` had when its object was visited. */
  readonly #edgesBefore = new IntStack();
  /** How many references on the component stack are known to lie within one component. */
  #innerEdges = 0;

  constructor(store: Store, loadHost: HostLoader, spaces: readonly Space[]) {
    this.#store = store;
    this.#cursor = new HeapCursor(store, spaces);
    this.#queue = new ComponentQueue(store, this.#cursor);
    this.#worklist = new Worklist(store, loadHost, (ref, from, to) => {
      for (let i = from; i < to; i++) {
        const target = store.cell(ref, i);
        if (target <= 0) continue;
        if (store.hasAny(target, UNMARKED)) this.#searchStack.push(target);
        else this.#noteEdgeTo(target);
      }
    });
  }

  /** Whether every unmarked object has been put in a component. */
  get isDone(): boolean {
    return this.#cursor.isDone && this.#searchStack.length === 0;
  }

  get isEmpty(): boolean {
    return this.#queue.isEmpty;
  }

  /** Whether the object is on the component stack, where its `passData` says. */
  hasOnStack(ref: Ref): boolean {
    const position = this.#store.passData[indexOf(ref)]!;
    return position >= 0 && position < this.#componentStack.length &&
      this.#componentStack.at(position) === ref;
  }

  /** Returns what is left of the budget. */
  advance(budget: number): number {
    const cursor = this.#cursor;
    while ((budget = this.#worklist.drain(budget)) > 0 && !this.isDone) {
      if (this.#searchStack.length > 0) {
        this.#step();
        budget--;
        continue;
      }
      cursor.budget = budget;
      const first = cursor.next(UNMARKED);
      budget = cursor.budget;
      if (first !== 0) this.#visit(first);
    }
    return budget > 0 ? this.#queue.check(budget) : budget;
  }

  /** Moves whole components into a space. The search must be done. */
  take(into: Space, budget: number): void {
    this.#queue.take(into, budget);
  }

  /** Moves all the unmarked objects into a space, whether the search has got to them or not. */
  takeAll(into: Space): void {
    const store = this.#store;
    const cursor = this.#cursor;
    this.#worklist.clear();
    this.#searchStack.length = 0;
    while (this.#componentStack.length > 0) this.#queueNewest();
    this.#queue.takeAll(into);
    cursor.budget = MAX_COUNT;
    for (let ref = cursor.next(UNMARKED); ref !== 0; ref = cursor.next(UNMARKED)) {
      store.clearFlags(ref, UNMARKED | NEEDS_BARRIER);
      store.move(ref, into);
      store.work++;
    }
  }

  #step(): void {
    const entry = this.#searchStack.pop();
    if (entry < 0) this.#leave(~entry);
    else if (this.#store.hasAny(entry, UNMARKED)) this.#visit(entry);
    else this.#noteEdgeTo(entry);
  }

  #visit(ref: Ref): void {
    const store = this.#store;
    const position = this.#componentStack.length;
    store.clearFlags(ref, UNMARKED | NEEDS_BARRIER);
    store.setFlags(ref, ON_COMPONENT_STACK);
    store.passData[indexOf(ref)] = position;
    this.#componentStack.push(ref);
    this.#starts.push(position);
    this.#edgesBefore.push(this.#innerEdges);
    this.#searchStack.push(~position);
    this.#worklist.refs.push(ref);
  }

  /** A reference to an object on the stack closes a cycle, so no component starts above it. */
  #noteEdgeTo(target: Ref): void {
    if (!this.#store.hasAny(target, ON_COMPONENT_STACK)) return;
    this.#innerEdges++;
    const starts = this.#starts;
    const position = this.#store.passData[indexOf(target)]!;
    if (starts.top <= position) return;
    // A binary search, since popping a large ring's starts one by one would be a long pause.
    let low = 1;
    for (let high = starts.length - 1; low < high;) {
      const middle = low + high >> 1;
      if (starts.at(middle) <= position) low = middle + 1;
      else high = middle;
    }
    starts.length = this.#edgesBefore.length = low;
  }

  /** Finishes the object at this position, whose targets have all been searched. */
  #leave(position: number): void {
    if (this.#starts.top !== position) {
      // The object is in the same component as its parent, so that reference is an inner one.
      this.#innerEdges++;
      return;
    }
    this.#queueNewest();
    if (this.#componentStack.length > position) {
      // A component moves to the queue one member at a time, to keep each step short.
      this.#searchStack.push(~position);
      return;
    }
    this.#starts.pop();
    const edgesBefore = this.#edgesBefore.pop();
    this.#queue.close(this.#innerEdges - edgesBefore);
    this.#innerEdges = edgesBefore;
  }

  #queueNewest(): void {
    const ref = this.#componentStack.pop();
    this.#store.clearFlags(ref, ON_COMPONENT_STACK);
    this.#queue.add(ref);
  }
}
