import type { Finalizers } from "../../lifetime/handle.ts";
import type { HeapState } from "../../lifetime/heap_state.ts";
import { finalizerFlags, noteHostFinalizers } from "../../lifetime/hooks.ts";
import { HOOKS_UNCHECKED, HOST, SLOTTED } from "../../storage/flags.ts";
import { addressOf, type GcObject, labelOf, ownerOf } from "../gc_object.ts";
import { FIELDS, type Fields } from "./host_allocation.ts";

type Protocol = Pick<GcObject, "traverse" | "clear">;
type Class = { readonly prototype: object };

const HOOKS = ["traverse", "clear", "finalize", "legacyFinalize"];

/** The layout of the class, or of its nearest base, if that has owned fields. */
export function layoutOf(type: object): FieldLayout | undefined {
  return (type as { [FIELDS]?: FieldLayout })[FIELDS];
}

/**
 * The owned fields and the hooks of one class.
 *
 * A hook may be a class field, which does not exist until the constructor has run. So each instance
 * is checked when it is first released, until one shows that the class has no such field.
 */
export class FieldLayout implements Fields {
  /** The name of each cell: the {@linkcode declared} fields, then the `@owned` accessors. */
  declare readonly names: string[];
  /** The fields that `owning` was given. Their cells are the same in every subclass. */
  declare readonly declared: readonly string[];
  /** One key for each `@owned` accessor, since a subclass may reuse a private name. */
  readonly #accessors: object[] = [];
  readonly #type: Class;
  readonly #generated: Protocol;
  #finalizers: Finalizers | undefined;
  #flags = SLOTTED | HOOKS_UNCHECKED;

  constructor(type: Class, declared: readonly string[], generated: Protocol) {
    this.names = [...declared];
    this.declared = declared;
    this.#type = type;
    this.#generated = generated;
    this.#readPrototype();
  }

  flagsFor(type: Class, state: HeapState): number {
    if (type !== this.#type) return this.#giveLayoutTo(type).flagsFor(type, state);
    return this.#finalizers ? this.#flags | finalizerFlags(state, this.#finalizers) : this.#flags;
  }

  /** The cell of an accessor. The first instance of the class claims it, and later ones have it. */
  cellOf(accessor: object, name: string): number {
    if (!this.#accessors.includes(accessor)) {
      this.#accessors.push(accessor);
      this.names.push(name);
    }
    return this.declared.length + this.#accessors.indexOf(accessor);
  }

  inspect(object: GcObject): Error | undefined {
    const { store } = ownerOf(object);
    const ref = addressOf(object);
    this.noteHooks(object);
    const hidden = this.names.find((name) => Object.hasOwn(object, name));
    if (hidden !== undefined) return hiddenField(object, hidden);
    // While the program has another reference, the constructor may still be running.
    if (store.pins(ref) > 1) return undefined;
    store.clearFlags(ref, HOOKS_UNCHECKED);
    if (HOOKS.some((name) => Object.hasOwn(object, name))) return undefined;
    // The prototype may have been given hooks since the class was declared.
    this.#readPrototype();
    this.#flags &= ~HOOKS_UNCHECKED;
    return undefined;
  }

  /** Sets the object's flags for the hooks that it has now. */
  noteHooks(object: GcObject): void {
    const state = ownerOf(object);
    const ref = addressOf(object);
    noteHostFinalizers(state, ref);
    if (!this.#isHandWritten(object) || state.store.hasAny(ref, HOST)) return;
    state.store.setFlags(ref, HOST);
    state.hostObjects++;
  }

  #giveLayoutTo(subclass: Class): FieldLayout {
    const own = new FieldLayout(subclass, this.declared, this.#generated);
    Reflect.defineProperty(subclass, FIELDS, { value: own });
    return own;
  }

  #readPrototype(): void {
    const prototype = this.#type.prototype as Protocol & Finalizers;
    const { finalize, legacyFinalize } = prototype;
    this.#finalizers = finalize || legacyFinalize ? { finalize, legacyFinalize } : undefined;
    if (this.#isHandWritten(prototype)) this.#flags |= HOST;
  }

  #isHandWritten({ traverse, clear }: Protocol): boolean {
    return traverse !== this.#generated.traverse || clear !== this.#generated.clear;
  }
}

function hiddenField(object: GcObject, name: string): Error {
  return new TypeError(
    `${labelOf(object)} has a class field '${name}', which hides the owned field, so nothing ` +
      "assigned to it is counted. Remove the class field, and assign in the constructor",
  );
}
