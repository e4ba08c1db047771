import type { HeapState } from "../lifetime/heap_state.ts";
import { ageOf, type Box } from "../objects/box.ts";
import { addressOf, isAlive, objectAt } from "../objects/gc_object.ts";
import { componentsInTopologicalOrder } from "../storage/components.ts";
import { DISPOSES } from "../storage/flags.ts";
import { indexOf, type Ref } from "../storage/headers.ts";
import { ABSENT, IntTable } from "../storage/int_table.ts";

/** A strongly connected component: objects that all reach one another. */
interface Component {
  /** The boxes that are still to be disposed of. The next one is last. */
  readonly boxes: Box[];
  /** The components that it refers to, once for each reference. */
  readonly successors: Component[];
  /** How many references lead here from components that are not finished. */
  owners: number;
}

/**
 * Calls `onTurn` for each box once every box that reaches it has been disposed of. While one
 * `dispose` is pending, the boxes that it does not reach go ahead.
 */
export class DisposalOrder {
  /** Disposes of a box whose turn has come, or leaves it. It may be replaced between turns. */
  onTurn: (box: Box) => void = () => {};
  /** Called after the last turn, if {@linkcode start} could not give them all. */
  onLateEnd: () => void = () => {};
  readonly #state: HeapState;
  readonly #components: Component[];
  readonly #positions = new IntTable();
  #unfinished: number;

  /** The members' cells must include the references that hosts report. */
  constructor(state: HeapState, members: readonly Ref[], isMember: (ref: Ref) => boolean) {
    const { store, pendingDisposals } = this.#state = state;
    const isRoot = (ref: Ref) => store.hasAny(ref, DISPOSES) || pendingDisposals.has(ref);
    const found = componentsInTopologicalOrder(store, members, { isRoot, isMember });
    this.#unfinished = found.length;
    this.#components = found.map((refs, position) => {
      for (const ref of refs) this.#positions.set(indexOf(ref), position);
      return { boxes: lastFirst(state, refs.filter(isRoot)), successors: [], owners: 0 };
    });
    found.forEach((refs, position) => refs.forEach((ref) => this.#link(ref, position)));
  }

  /** The index of the object's component in topological order, or -1 if no box reaches it. */
  positionOf(ref: Ref): number {
    return this.#positions.get(indexOf(ref));
  }

  /** Disposes of every box that need not wait. Returns the boxes that are left waiting. */
  start(): Box[] {
    for (const component of this.#components) if (component.owners === 0) this.#advance(component);
    return this.#unfinished === 0 ? [] : this.#components.flatMap(({ boxes }) => boxes);
  }

  /** Whether no box is waiting or pending. */
  get isFinished(): boolean {
    return this.#unfinished === 0;
  }

  #link(ref: Ref, position: number): void {
    const { store } = this.#state;
    for (let i = 0; i < store.length(ref); i++) {
      const cell = store.cell(ref, i);
      const target = cell > 0 ? this.positionOf(cell) : ABSENT;
      if (target <= position) continue;
      this.#components[position]!.successors.push(this.#components[target]!);
      this.#components[target]!.owners++;
    }
  }

  /** Goes on until a `dispose` is pending. Adds the components that it unblocks to `ready`. */
  #advance(component: Component, ready?: Component[]): void {
    for (let box = component.boxes.pop(); box; box = component.boxes.pop()) {
      if (isAlive(box)) this.onTurn(box);
      const waiting = isAlive(box) && this.#state.pendingDisposals.get(addressOf(box));
      if (waiting) return void waiting.push(() => this.#resume(component));
    }
    this.#unfinished--;
    for (const next of component.successors) if (--next.owners === 0) ready?.push(next);
  }

  #resume(component: Component): void {
    const ready = [component];
    for (const next of ready) this.#advance(next, ready);
    if (this.#unfinished === 0) this.onLateEnd();
  }
}

/**
 * Among boxes that reach one another the newest goes first, since it was most likely made from the
 * rest. One whose `dispose` is already pending is ahead of them all.
 */
function lastFirst(state: HeapState, refs: Ref[]): Box[] {
  const rank = (box: Box) => state.pendingDisposals.has(addressOf(box)) ? -1 : ageOf(box);
  return refs.map((ref) => objectAt(state, ref) as Box).sort((a, b) => rank(b) - rank(a));
}
