import type { Heap } from "../../heap.ts";
import { type HeapState, stateOf } from "../../lifetime/heap_state.ts";
import { finalizerFlags } from "../../lifetime/hooks.ts";
import { SLOTTED } from "../../storage/flags.ts";
import { AttributeError } from "../errors.ts";

/** As in CPython, an instance that needs a name beyond these gets a dict of its own. */
const MAX_SHARED_NAMES = 30;

export const NO_CELL = -1;

/** Which attribute of a class's instances is in which cell, like CPython's shared keys. */
export class Layout<Self> {
  // With `declare` the fields are never undefined, so V8 need not check their types at each use.
  declare readonly heap: Heap;
  declare readonly state: HeapState;
  declare readonly store: HeapState["store"];
  readonly name: string;
  declare readonly flags: number;
  readonly finalize: ((self: Self) => void) | undefined;
  readonly legacyFinalize: ((self: Self) => void) | undefined;
  /** The slots, or the free attributes in the order in which any instance first set them. */
  declare readonly names: string[];
  readonly hasSlots: boolean;
  readonly #maxNames: number;
  /** An index of the names, for a class with too many slots to search. */
  #cells: Map<string, number> | undefined = undefined;

  constructor(
    heap: Heap,
    name: string,
    options: Partial<Pick<Layout<Self>, "finalize" | "legacyFinalize">> & {
      slots?: readonly string[];
    },
  ) {
    const state = this.state = stateOf(heap);
    this.store = state.store;
    this.heap = heap;
    this.name = name;
    this.finalize = options.finalize;
    this.legacyFinalize = options.legacyFinalize;
    this.names = [...options.slots ?? []];
    this.hasSlots = options.slots !== undefined;
    this.#maxNames = state.rules.keepsAttributesInDict ? 0 : MAX_SHARED_NAMES;
    this.flags = SLOTTED | finalizerFlags(state, options);
  }

  /** The cell of an attribute, if it has one. */
  find(name: string): number {
    const { names } = this;
    if (names.length > MAX_SHARED_NAMES) return this.#lookUp(name);
    for (let at = 0; at < names.length; at++) if (names[at] === name) return at;
    return NO_CELL;
  }

  /**
   * Like {@linkcode find}, but throws an `AttributeError` for a name that is not among the slots.
   */
  cellOf(name: string): number {
    const at = this.find(name);
    return at === NO_CELL ? this.#missing(name) : at;
  }

  /** The cell of a free attribute. A new name gets the next cell, if the class has one left. */
  claimCell(name: string): number {
    const at = this.cellOf(name);
    if (at !== NO_CELL || this.names.length >= this.#maxNames) return at;
    return this.names.push(name) - 1;
  }

  #lookUp(name: string): number {
    return (this.#cells ??= new Map(this.names.map((each, at) => [each, at]))).get(name) ?? NO_CELL;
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
