import type { Heap } from "../heap.ts";
import { announceBirth } from "../lifetime/birth.ts";
import { OPTED_OUT, TUPLE } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import type { Store } from "../storage/store.ts";
import { refuseSubclass } from "./builtin.ts";
import { labelOf, type Value } from "./gc_object.ts";
import { Sequence } from "./sequence.ts";

/** Python's `tuple`. It owns a reference to each item until it dies. */
export class Tuple<T = Value> extends Sequence<T> {
  /** The same as `heap.tuple(items)`. */
  constructor(heap: Heap, items?: Iterable<T>) {
    refuseSubclass(new.target, Tuple);
    super(heap, items, TUPLE);
    const state = this.pygcState;
    const { store, rules } = state;
    const ref = this.pygcRef;
    // CPython's empty tuple is a constant: making it allocates nothing.
    if (store.length(ref) === 0) store.raise(ref, OPTED_OUT);
    else if (!rules.untracksTuplesAtBirth || nests(store, ref)) announceBirth(state, ref, true);
    else if (!rules.countsOnlyTracked) announceBirth(state, ref, false);
  }

  /** `"tuple"`. */
  override get typeName(): string {
    return "tuple";
  }

  /** Throws a `TypeError`, since a tuple cannot change. */
  override clear(): never {
    throw new TypeError(`${labelOf(this)} cannot be cleared: tuples do not change`);
  }
}

/** Whether any item is of a type that the collector supports, be it tracked or not. */
function nests(store: Store, ref: Ref): boolean {
  for (let i = 0; i < store.length(ref); i++) {
    const cell = store.cell(ref, i);
    if (cell > 0 && (!store.hasAny(cell, OPTED_OUT) || store.hasAny(cell, TUPLE))) return true;
  }
  return false;
}
