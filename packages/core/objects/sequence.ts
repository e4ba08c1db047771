import type { Heap } from "../heap.ts";
import { stateOf } from "../lifetime/heap_state.ts";
import { BACKWARD } from "../storage/flags.ts";
import { Builtin } from "./builtin.ts";
import { IndexError } from "./errors.ts";
import { addressOf, liveRef, ownerOf, Shape, type Value } from "./gc_object.ts";
import { checkValues, ownedCell, valueAt } from "./value.ts";

const NO_ITEMS: readonly Value[] = [];

/** @internal What lists and tuples share. */
export abstract class Sequence<T extends Value> extends Builtin {
  /** Takes a reference to each item. */
  protected constructor(heap: Heap, items: Iterable<T> | undefined, flags: number) {
    const state = stateOf(heap);
    const values = items === undefined ? NO_ITEMS : checkValues(state, items);
    const { length } = values;
    super(heap, new Shape(flags | BACKWARD, length));
    const ref = addressOf(this);
    for (let i = 0; i < length; i++) {
      state.store.setCell(ref, i, ownedCell(state, values[i]));
    }
  }

  /** The number of items. */
  get size(): number {
    const state = ownerOf(this);
    const ref = addressOf(this);
    return state.store.length(state.store.isAlive(ref, this) ? ref : liveRef(this));
  }

  /** The item at `index`, borrowed. A negative index counts from the end. */
  get(index: number): T {
    const state = ownerOf(this);
    const ref = addressOf(this);
    const isPlain = typeof index === "number" && index >>> 0 === index &&
      state.store.isAlive(ref, this) && index < state.store.length(ref);
    return valueAt(state, ref, isPlain ? index : position(this, index)) as T;
  }

  /** The items, borrowed. As in Python, it sees changes made meanwhile. */
  *[Symbol.iterator](): IterableIterator<T> {
    for (let i = 0; i < this.size; i++) yield this.get(i);
  }
}

export function checkIndex(sequence: Sequence<Value>, index: number): void {
  if (Number.isInteger(index)) return;
  throw new TypeError(`${sequence.typeName} indices must be integers, not ${String(index)}`);
}

/** The cell that a Python index names. */
export function position(sequence: Sequence<Value>, index: number): number {
  const { size } = sequence;
  checkIndex(sequence, index);
  if (index >= -size && index < size) return index < 0 ? index + size : index;
  throw new IndexError(`${sequence.typeName} index ${index} is out of range: its size is ${size}`);
}
