import { EMPTY } from "../storage/atom_table.ts";
import { Builtin, clearCells } from "./internal/builtin.ts";
import { FieldLayout, layoutOf } from "./internal/field_layout.ts";
import {
  checkAlive,
  GcObject,
  isAlive,
  liveRef,
  locationOf,
  ownerOf,
  type Value,
} from "./gc_object.ts";
import { FIELDS } from "./internal/host_allocation.ts";
import { assign, isAtom, peekAt, valueIn, visitCells } from "./internal/value.ts";

/** `GcObject`, or a host type. */
export type HostClass = abstract new (...args: never[]) => GcObject;

/** What {@linkcode owning} returns: the base class, with the fields. */
export type Owning<Base extends HostClass, Fields> =
  & Omit<Base, "prototype">
  & (new (
    ...args: ConstructorParameters<Base>
  ) =>
    & InstanceType<Base>
    // Nothing that a heap cannot store can be assigned. A constraint on `Fields` would be circular.
    & {
      -readonly [Name in keyof Fields]: Fields[Name] extends Value ? Fields[Name]
        : Fields[Name] & Value;
    }
    & { traverse(visit: (value: Value) => void): void; clear(): void });

/**
 * A class to extend, in which each of the fields owns a reference to what is assigned to it. Such
 * a class needs no `traverse` or `clear`. In TypeScript, it can leave the fields out here and mark
 * each in its body with `@owned`.
 *
 * @param base `GcObject`, or a host type.
 * @param fields The atom that each field reads as until it is set, and after it is cleared.
 * @returns The class to extend.
 * @throws {TypeError} If `base` is another class, or a field starts as an object or hides a member.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { GcObject, Heap, owning } from "@pygc/core";
 *
 * class Pair extends owning(GcObject, { next: null as Pair | null }) {}
 *
 * const heap = new Heap();
 * using first = new Pair(heap);
 * using second = new Pair(heap);
 * first.next = second;
 * assert.equal(second.refcount, 2);
 * ```
 */
export function owning<Base extends HostClass, Fields extends object = Record<never, never>>(
  base: Base,
  fields: Fields = {} as Fields,
): Owning<Base, Fields> {
  checkDeclaration(base, fields);
  const inherited = layoutOf(base)?.declared ?? [];
  // The class is anonymous, so that an object's `typeName` never comes from it.
  const Owner = (() => class extends (base as unknown as new () => object) {})();
  const { prototype } = Owner;
  Object.entries(fields).forEach(([name, initial], i) => {
    Object.defineProperty(prototype, name, fieldAt(inherited.length + i, initial));
  });
  for (const [name, member] of Object.entries(DEFAULTS)) {
    if (!(name in prototype)) Object.defineProperty(prototype, name, member);
  }
  const names = [...inherited, ...Object.keys(fields)];
  Object.defineProperty(Owner, FIELDS, { value: new FieldLayout(Owner, names, GENERATED) });
  return Owner as unknown as Owning<Base, Fields>;
}

/** The object's owned fields that are set, borrowed. */
export function ownedFieldsOf(object: GcObject): [name: string, value: Value][] {
  const state = ownerOf(object);
  const ref = liveRef(object);
  return (layoutOf(object.constructor)?.names ?? []).flatMap((name, i): [string, Value][] => {
    const isSet = i < state.store.length(ref) && state.store.cell(ref, i) !== EMPTY;
    return isSet ? [[name, peekAt(state, ref, i)]] : [];
  });
}

/** Reads the owned field in this cell. An empty cell reads as `initial`. */
export function readField(host: GcObject, index: number, initial: Value): Value {
  const { pygcState: state, pygcRef: ref } = locationOf(host);
  checkAlive(state, ref, host);
  const cell = state.store.cell(ref, index);
  return cell ? valueIn(state, cell) : initial;
}

export function writeField(host: GcObject, index: number, value: Value): void {
  const { pygcState: state, pygcRef: ref } = locationOf(host);
  checkAlive(state, ref, host);
  assign(state, ref, index, value);
}

function fieldAt(index: number, initial: Value): PropertyDescriptor & ThisType<GcObject> {
  return {
    get(): Value {
      return readField(this, index, initial);
    },
    set(value: Value): void {
      writeField(this, index, value);
    },
  };
}

const GENERATED = {
  /** The heap reads owned fields itself, so `super.traverse(visit)` reports none to the heap. */
  traverse(this: GcObject, visit: (value: Value) => void): void {
    const state = ownerOf(this);
    if (state.hostBeingRead !== this) visitCells(state, liveRef(this), visit);
  },
  clear(this: GcObject): void {
    clearCells(this);
  },
};

/**
 * A property that sets the object's flags when a hook is assigned to it. A collection reads only
 * the flags of such an object, so it would otherwise miss the hook.
 */
function hookSlot(name: string, initial?: unknown): PropertyDescriptor & ThisType<GcObject> {
  return {
    get: () => initial,
    set(value: unknown): void {
      Object.defineProperty(this, name, { value, writable: true, configurable: true });
      const isInstance = !Object.hasOwn(this, "constructor");
      if (isInstance && isAlive(this)) layoutOf(this.constructor)?.noteHooks(this);
    },
    configurable: true,
  };
}

const DEFAULTS: PropertyDescriptorMap = {
  traverse: hookSlot("traverse", GENERATED.traverse),
  clear: hookSlot("clear", GENERATED.clear),
  finalize: hookSlot("finalize"),
  legacyFinalize: hookSlot("legacyFinalize"),
};

function checkDeclaration(base: unknown, fields: object): void {
  const prototype = (base as { prototype?: object } | undefined)?.prototype;
  if (base !== GcObject && (!(prototype instanceof GcObject) || prototype instanceof Builtin)) {
    throw new TypeError(
      "owning() extends GcObject or a host type. For a class with another base, use heap.box()",
    );
  }
  if (typeof fields !== "object" || fields === null || Array.isArray(fields)) {
    throw new TypeError("owning() takes the fields as an object, such as { next: null }");
  }
  for (const name of Reflect.ownKeys(fields)) {
    if (typeof name !== "string") throw new TypeError("an owned field's name must be a string");
    if (name in prototype! || name in DEFAULTS) {
      throw new TypeError(`the owned field '${name}' would hide a member of its base class`);
    }
    if (!isAtom((fields as Record<string, unknown>)[name])) {
      throw new TypeError(
        `the owned field '${name}' must start as an atom, such as null. Set it in the constructor`,
      );
    }
  }
}
