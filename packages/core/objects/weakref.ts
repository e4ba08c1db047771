import type { Heap } from "../heap.ts";
import { registerNewObject } from "../lifetime/tracking.ts";
import { stateOf } from "../lifetime/heap_state.ts";
import type { WeakLink } from "../lifetime/weak_table.ts";
import { WEAKREF } from "../storage/flags.ts";
import { Builtin, refuseSubclass } from "./internal/builtin.ts";
import { addressOf, type GcObject, liveRef, ownerOf, type Value } from "./gc_object.ts";
import { checkValue, checkValues, keepInScope, ownedCell } from "./internal/value.ts";

/** What a weakref's callback needs. */
export interface WeakrefOptions {
  /**
   * What the callback refers to, as a Python closure would. The weakref owns a reference to each
   * until the target's death by count has called it, and the collector sees those references.
   */
  readonly holds?: Iterable<Value>;
}

/**
 * Python's `weakref.ref`. It is a heap object itself: once it is freed, its callback never runs.
 */
export class Weakref<T extends object = GcObject> extends Builtin {
  /** The same as `heap.weakref(target, callback, options)`. */
  constructor(
    heap: Heap,
    target: T,
    callback?: (weakref: Weakref<T>) => void,
    options?: WeakrefOptions,
  ) {
    refuseSubclass(new.target, Weakref);
    const state = stateOf(heap);
    const held = options?.holds === undefined ? undefined : checkValues(state, options.holds);
    const targetRef = checkValue(state, target);
    if (targetRef === 0) {
      throw new TypeError(`cannot make a weak reference to the atom ${String(target)}`);
    }
    if (callback != null && typeof callback !== "function") {
      throw new TypeError(`a weakref's callback must be a function, not a ${typeof callback}`);
    }
    if (held && !callback) {
      throw new TypeError("a weakref with no callback has nothing to hold for");
    }
    super(state, WEAKREF, held?.length ?? 0);
    held?.forEach((value, i) => state.store.setCell(addressOf(this), i, ownedCell(state, value)));
    state.weak.add({
      weakref: addressOf(this),
      target: targetRef,
      callback: callback as WeakLink["callback"],
    });
    registerNewObject(state, addressOf(this), true);
  }

  /** `"weakref"`. */
  override get typeName(): string {
    return "weakref";
  }

  /** The target, borrowed, or `undefined` once it has died. */
  deref(): T | undefined {
    return keepInScope(ownerOf(this), targetOf(this));
  }
}

/** Like `deref`, for the heap's own use: no scope keeps the target. */
export function targetOf<T extends object>(weakref: Weakref<T>): T | undefined {
  const { store, weak } = ownerOf(weakref);
  const link = weak.from(liveRef(weakref));
  return link && store.refcount(link.target) > 0 ? store.handle(link.target) as T : undefined;
}
