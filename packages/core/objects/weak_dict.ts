import type { Heap } from "../heap.ts";
import { announceBirth } from "../lifetime/birth.ts";
import { hold, letGo } from "../lifetime/death.ts";
import { stateOf } from "../lifetime/heap_state.ts";
import { SLOTTED } from "../storage/flags.ts";
import { Builtin } from "./builtin.ts";
import { Dict } from "./dict.ts";
import { addressOf, GcObject, isAlive, liveRef, ownerOf, type Value } from "./gc_object.ts";
import { assign, checkValue, valueAt } from "./value.ts";

/** The dict that a weak dict is made of. There is none until the first entry. */
export function tableOf<K extends Value, V extends Value>(weak: GcObject): Dict<K, V> | undefined {
  return valueAt(ownerOf(weak), liveRef(weak), 0) as Dict<K, V> | undefined;
}

/** Runs `change` on the table. It may allocate and so collect, and all of these may be borrowed. */
export function changeTable<K extends Value, V extends Value>(
  weak: GcObject,
  borrowed: readonly Value[],
  change: (table: () => Dict<K, V>) => void,
): void {
  const state = ownerOf(weak);
  const held = [weak, ...borrowed].map((value) => checkValue(state, value)).filter((ref) => ref);
  for (const ref of held) hold(state, ref);
  try {
    change(() => tableOf<K, V>(weak) ?? addTable(weak));
  } finally {
    for (const ref of held) letGo(state, ref);
  }
}

function addTable<K extends Value, V extends Value>(weak: GcObject): Dict<K, V> {
  const state = ownerOf(weak);
  const table = new Dict(weak.heap);
  // A hook of that allocation's collection may have been first.
  if (!tableOf(weak)) assign(state, addressOf(weak), 0, table);
  table.decref();
  return tableOf(weak)!;
}

export function isUsable(value: Value): boolean {
  return !(value instanceof GcObject) || isAlive(value);
}

/** @internal What the two weak dicts share. As in Python, each is a dict that holds weakrefs. */
export abstract class WeakDict<K extends Value, V extends Value> extends Builtin {
  /** Makes an empty one. */
  protected constructor(heap: Heap) {
    super(stateOf(heap), SLOTTED, 1);
    announceBirth(ownerOf(this), addressOf(this), true);
  }

  /** The number of entries. */
  get size(): number {
    return tableOf(this)?.size ?? 0;
  }

  /** The entries that there are now, borrowed. One that dies before its turn is left out. */
  abstract entries(): IterableIterator<[K, V]>;

  /** The keys of {@linkcode entries}. */
  *keys(): IterableIterator<K> {
    for (const [key] of this.entries()) yield key;
  }

  /** The values of {@linkcode entries}. */
  *values(): IterableIterator<V> {
    for (const [, value] of this.entries()) yield value;
  }

  /** Iterates over {@linkcode entries}, as a `Map` does. */
  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries();
  }
}
