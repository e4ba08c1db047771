import type { Heap } from "../heap.ts";
import { announceBirth } from "../lifetime/birth.ts";
import { stateOf } from "../lifetime/heap_state.ts";
import { Builtin, refuseSubclass } from "./builtin.ts";
import { addressOf, ownerOf, Shape, type Value } from "./gc_object.ts";
import { KeyTable, NOT_FOUND } from "./key_table.ts";
import { checkValues, valueAt } from "./value.ts";

const SET = new Shape(0);

/**
 * Python's `set`, in insertion order. It owns a reference to each member. Members are equal as in a
 * JS `Set`: atoms by value, and objects by identity.
 */
export class HeapSet<T extends Value = Value> extends Builtin {
  readonly #table = new KeyTable(this, 1);

  /** The same as `heap.set(items)`. */
  constructor(heap: Heap, items: Iterable<T> = []) {
    refuseSubclass(new.target, HeapSet);
    const values = checkValues(stateOf(heap), items);
    super(heap, SET);
    for (const value of values) this.add(value as T);
    announceBirth(ownerOf(this), addressOf(this), true);
  }

  /** `"set"`. */
  override get typeName(): string {
    return "set";
  }

  /** The number of members. */
  get size(): number {
    return this.#table.size;
  }

  /** Whether the value is a member. */
  has(value: T): boolean {
    return this.#table.find(value) !== NOT_FOUND;
  }

  /** Adds a member, unless it is one already. */
  add(value: T): void {
    if (!this.has(value)) this.#table.add(value);
  }

  /** Removes and releases a member. Returns whether it was one. */
  delete(value: T): boolean {
    return this.#table.delete(value);
  }

  /** The members as they are now, borrowed. */
  [Symbol.iterator](): IterableIterator<T> {
    const read = (at: number) => valueAt(ownerOf(this), addressOf(this), at) as T;
    return this.#table.positions().map(read).values();
  }
}
