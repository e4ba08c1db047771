import { layoutOf } from "./internal/field_layout.ts";
import { GcObject, liveRef, ownerOf, type Value } from "./gc_object.ts";
import { readField, writeField } from "./owned_fields.ts";
import { isAtom } from "./internal/value.ts";

/**
 * A standard decorator that makes an `accessor` own a reference to what is assigned to it. The
 * class extends `owning(GcObject)`, or another class that does. The field starts as an atom, and
 * reads as that again once it is cleared.
 *
 * @throws {TypeError} At construction, if the class has another base or the field starts as an
 * object.
 * @param storage The accessor, which JS passes in.
 * @param context Its description, which JS passes in.
 * @returns An accessor that counts references.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { GcObject, Heap, type List, owned, owning, type Value } from "@pygc/core";
 *
 * class Tree<T extends Value> extends owning(GcObject) {
 *   @owned
 *   accessor value: T | null = null;
 *   @owned
 *   accessor children: List<Tree<T>> | null = null;
 * }
 *
 * const heap = new Heap();
 * heap.scope((own) => {
 *   const root = own(new Tree<string>(heap));
 *   root.children = own(heap.list([own(new Tree<string>(heap))]));
 * });
 * assert.equal(heap.size, 0);
 * ```
 */
export function owned<This extends GcObject, V extends Value>(
  storage: ClassAccessorDecoratorTarget<This, V>,
  context: ClassAccessorDecoratorContext<This, V> & { readonly static: false },
): ClassAccessorDecoratorResult<This, V> {
  if (context?.kind !== "accessor" || context.static) {
    throw new TypeError(
      "@owned goes before an instance's accessor, as in `@owned accessor next = null`. " +
        "It is a standard decorator, so `experimentalDecorators` must be off",
    );
  }
  const name = String(context.name);
  let initial: Value;
  // The accessor's own storage holds the index of its cell, which differs between subclasses.
  const indexIn = storage.get as (this: This) => unknown as (this: This) => number;
  return {
    init(value: V): V {
      const index = claimCell(this, storage, name);
      if (!isAtom(value)) throw startsAsObject(name);
      writeField(this, index, initial = value);
      return index as V;
    },
    get(): V {
      return readField(this, indexIn.call(this), initial) as V;
    },
    set(value: V): void {
      writeField(this, indexIn.call(this), value);
    },
  };
}

function claimCell(host: GcObject, accessor: object, name: string): number {
  const layout = host instanceof GcObject ? layoutOf(host.constructor) : undefined;
  if (layout === undefined) {
    throw new TypeError(`the class of the owned field '${name}' must extend owning(GcObject)`);
  }
  const index = layout.cellOf(accessor, name);
  const { store } = ownerOf(host);
  const ref = liveRef(host);
  if (index >= store.length(ref)) store.resize(ref, index + 1);
  return index;
}

function startsAsObject(name: string): TypeError {
  return new TypeError(
    `the owned field '${name}' must start as an atom, such as null. Set it in the constructor, ` +
      "and release your own reference there",
  );
}
