import type { Heap } from "../heap.ts";
import { type HeapState, stateOf } from "../lifetime/heap_state.ts";
import { finalizerFlags } from "../lifetime/hooks.ts";
import { SLOTTED } from "../storage/flags.ts";
import { AttributeError } from "./errors.ts";
import { Shape } from "./gc_object.ts";

/** As in CPython, an instance that needs a name beyond these gets a dict of its own. */
const MAX_SHARED_NAMES = 30;

export const NO_CELL = -1;

/** A class as its instances see it: which attribute is in which cell. */
export class Layout<Self> {
  readonly heap: Heap;
  readonly state: HeapState;
  readonly name: string;
  readonly shape: Shape;
  readonly finalize: ((self: Self) => void) | undefined;
  readonly legacyFinalize: ((self: Self) => void) | undefined;
  /** The slots, or the free attributes in the order in which any instance first set them. */
  readonly names: string[];
  readonly hasSlots: boolean;
  readonly #maxNames: number;

  constructor(
    heap: Heap,
    name: string,
    options: Partial<Pick<Layout<Self>, "finalize" | "legacyFinalize">> & {
      slots?: readonly string[];
    },
  ) {
    const state = this.state = stateOf(heap);
    this.heap = heap;
    this.name = name;
    this.finalize = options.finalize;
    this.legacyFinalize = options.legacyFinalize;
    this.names = [...options.slots ?? []];
    this.hasSlots = options.slots !== undefined;
    this.#maxNames = state.rules.keepsAttributesInDict ? 0 : MAX_SHARED_NAMES;
    this.shape = new Shape(SLOTTED | finalizerFlags(state, options), this.names.length);
  }

  /** The cell of an attribute. With slots, a name that has none is an error. */
  cellOf(name: string): number {
    const { names } = this;
    for (let i = 0; i < names.length; i++) if (names[i] === name) return i;
    return this.#missing(name);
  }

  /** The cell of a free attribute, which is given one if it is new and one is left. */
  claimCell(name: string): number {
    const at = this.cellOf(name);
    return at === NO_CELL && this.names.length < this.#maxNames ? this.names.push(name) - 1 : at;
  }

  #missing(name: string): number {
    if (typeof name !== "string") {
      throw new TypeError(`an attribute name must be a string, not a ${typeof name}`);
    }
    if (!this.hasSlots) return NO_CELL;
    const { names } = this;
    const choices = names.length > 0 ? `its slots are ${names.join(", ")}` : "it has no slots";
    throw new AttributeError(`'${this.name}' object has no attribute '${name}': ${choices}`);
  }
}
