import { DROPPED } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import type { Space } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";
import { Sweep } from "../storage/sweeps.ts";

const ANY = -1;
/** Below this share of garbage, marking finds it more cheaply than slices do. */
const WORTHWHILE = 0.25;
/** After each slice that was not worthwhile, this many times more objects are passed over. */
const BACK_OFF = 4;

/** Cuts runs of neighbours where a count has dropped. Small cycles are mostly made in one place. */
export class Slicing {
  readonly #store: Store;
  readonly #sweep: Sweep;
  /** Its first `#size` entries are the last slice. It is reused, so as to allocate nothing. */
  readonly #slice: Ref[] = [];
  #size = 0;
  #slicesToSkip = 1;

  constructor(store: Store, spaces: readonly Space[]) {
    this.#store = store;
    this.#sweep = new Sweep(store, spaces);
  }

  /** Moves up to `quota` objects into a space, to be collected. */
  take(into: Space, quota: number, budget: number): void {
    const store = this.#store;
    const sweep = this.#sweep;
    let size = 0;
    sweep.budget = budget;
    let ref = sweep.next(DROPPED);
    store.work += budget - sweep.budget;
    // The search must not leave the slice short, since the quota is a promise.
    sweep.budget = ref === 0 ? 0 : 2 * budget;
    for (; ref !== 0; ref = size < quota && sweep.budget > 0 ? sweep.next(ANY) : 0) {
      if (store.length(ref) > budget) continue;
      sweep.budget -= store.length(ref);
      store.move(ref, into);
      this.#slice[size++] = ref;
    }
    store.work += this.#size = size;
  }

  /**
   * After the collection: learns from what it freed. Returns true when all has been gone through.
   */
  review(): boolean {
    const sweep = this.#sweep;
    const size = this.#size;
    let survivors = 0;
    for (let i = 0; i < size; i++) if (sweep.has(this.#slice[i]!)) survivors++;
    if (survivors > size * (1 - WORTHWHILE)) {
      sweep.skip(size * (this.#slicesToSkip *= BACK_OFF));
    } else if (size > 0) this.#slicesToSkip = 1;
    return sweep.isDone;
  }
}
