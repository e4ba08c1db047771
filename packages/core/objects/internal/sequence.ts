import type { Heap } from "../../heap.ts";
import { type HeapState, stateOf } from "../../lifetime/heap_state.ts";
import { BACKWARD } from "../../storage/flags.ts";
import type { Ref } from "../../storage/headers.ts";
import { Builtin } from "./builtin.ts";
import { IndexError } from "../errors.ts";
import { checkAlive } from "../gc_object.ts";
import { checkValues, ownedCell, valueAt } from "./value.ts";

const NO_ITEMS: readonly never[] = [];

// The containers' type parameters have no constraint, and `Heap`'s methods check them instead. With
// a constraint, TypeScript would report a circular type for `class Node extends owning(GcObject, {
// x: null as List<Node> })`.

/** @internal What lists and tuples share. */
export abstract class Sequence<T> extends Builtin {
  /** Takes a reference to each item. */
  protected constructor(heap: Heap, items: Iterable<T> | undefined, flags: number) {
    const state = stateOf(heap);
    const values = items === undefined ? NO_ITEMS : checkValues(state, items);
    const { length } = values;
    super(state, flags | BACKWARD, length);
    const ref = this.pygcRef;
    for (let i = 0; i < length; i++) {
      state.store.setCell(ref, i, ownedCell(state, values[i]));
    }
  }

  /** The number of items. */
  get size(): number {
    const state = this.pygcState;
    const ref = this.pygcRef;
    checkAlive(state, ref, this);
    return state.store.length(ref);
  }

  /** The item at `index`, borrowed. A negative index counts from the end. */
  get(index: number): T {
    const state = this.pygcState;
    const ref = this.pygcRef;
    return valueAt(state, ref, position(state, ref, this, index)) as T;
  }

  /** The items, borrowed. As in Python, it sees changes made meanwhile. */
  *[Symbol.iterator](): IterableIterator<T> {
    for (let i = 0; i < this.size; i++) yield this.get(i);
  }
}

export function checkIndex(sequence: Sequence<unknown>, index: number): void {
  if (Number.isInteger(index)) return;
  throw new TypeError(`${sequence.typeName} indices must be integers, not ${String(index)}`);
}

/** The cell that a Python index names. */
export function position(
  state: HeapState,
  ref: Ref,
  sequence: Sequence<unknown>,
  index: number,
): number {
  const isPlain = typeof index === "number" && index >>> 0 === index &&
    state.store.isAlive(ref, sequence) && index < state.store.length(ref);
  return isPlain ? index : positionSlowPath(sequence, index);
}

function positionSlowPath(sequence: Sequence<unknown>, index: number): number {
  const { size } = sequence;
  checkIndex(sequence, index);
  if (index >= -size && index < size) return index < 0 ? index + size : index;
  throw new IndexError(`${sequence.typeName} index ${index} is out of range: its size is ${size}`);
}
