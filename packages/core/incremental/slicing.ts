import { DECREMENTED } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import { HeapCursor } from "../storage/heap_scans.ts";

const ANY = -1;
/** If less of a slice than this is garbage, marking finds the garbage more cheaply. */
const MIN_GARBAGE_SHARE = 0.25;
/** After each slice with little garbage, the cursor skips this many times more objects. */
const BACK_OFF = 4;

/**
 * The slicing phase collects runs of neighbouring objects, where small cycles usually lie whole. It
 * is what makes an increment free about 1% of a dead old generation, as the documentation promises.
 * The later phases free nothing until they have read the whole generation twice.
 */
export class Slicing {
  readonly #store: Store;
  readonly #cursor: HeapCursor;
  /** The last slice is the first `#size` entries. The array is reused, to avoid allocating. */
  readonly #slice: Ref[] = [];
  #size = 0;
  #slicesToSkip = 1;

  constructor(store: Store, spaces: readonly Space[]) {
    this.#store = store;
    this.#cursor = new HeapCursor(store, spaces);
  }

  /** Moves up to `quota` objects into a space, to be collected. */
  take(into: Space, quota: number, budget: number): void {
    const store = this.#store;
    const cursor = this.#cursor;
    let size = 0;
    cursor.budget = budget;
    let ref = cursor.next(DECREMENTED);
    store.work += budget - cursor.budget;
    // Finding where the slice starts may have used up the budget. The slice must still reach its
    // quota, so it gets a new budget, with room for twice the average number of references.
    cursor.budget = ref === 0 ? 0 : 2 * budget;
    for (; ref !== 0; ref = size < quota && cursor.budget > 0 ? cursor.next(ANY) : 0) {
      if (store.length(ref) > budget) continue;
      cursor.budget -= store.length(ref);
      store.move(ref, into);
      this.#slice[size++] = ref;
    }
    store.work += this.#size = size;
  }

  /** After the collection: backs off if it freed little. Returns whether the phase is over. */
  review(): boolean {
    const cursor = this.#cursor;
    const size = this.#size;
    let survivors = 0;
    for (let i = 0; i < size; i++) if (cursor.has(this.#slice[i]!)) survivors++;
    if (survivors > size * (1 - MIN_GARBAGE_SHARE)) {
      cursor.skip(size * (this.#slicesToSkip *= BACK_OFF));
    } else if (size > 0) this.#slicesToSkip = 1;
    return cursor.isDone;
  }
}
