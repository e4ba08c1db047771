import type { Heap } from "../heap.ts";
import { registerNewObject } from "../lifetime/tracking.ts";
import { NO_GC_SUPPORT, TUPLE } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import type { Store } from "../storage/store.ts";
import { refuseSubclass } from "./internal/builtin.ts";
import { labelOf, type Value } from "./gc_object.ts";
import { Sequence } from "./internal/sequence.ts";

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
    if (store.length(ref) === 0) store.setFlags(ref, NO_GC_SUPPORT);
    else if (!rules.untracksTuplesAtBirth || holdsContainer(store, ref)) {
      registerNewObject(state, ref, true);
    } else if (!rules.countsOnlyTracked) registerNewObject(state, ref, false);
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

/** Whether any item has a type that the collector supports, tracked or not. */
function holdsContainer(store: Store, ref: Ref): boolean {
  for (let i = 0; i < store.length(ref); i++) {
    const cell = store.cell(ref, i);
    if (cell > 0 && (!store.hasAny(cell, NO_GC_SUPPORT) || store.hasAny(cell, TUPLE))) return true;
  }
  return false;
}
