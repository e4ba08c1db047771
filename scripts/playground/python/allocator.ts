// The allocator makes a typed program's objects, and remembers where each one came from.

import {
  decref,
  GcObject,
  type Heap,
  type HeapClass,
  HeapSet,
  incref,
  Instance,
  type KeyOptions,
  type List,
  type Value,
  type Weakref,
} from "@pygc/gc-api";
import type { Budget } from "./budget.ts";
import { pythonKeys } from "./equality.ts";
import { PythonError } from "./errors.ts";
import { typeNameOf } from "./repr.ts";
import type { ClassDefinition, Span } from "./syntax.ts";

/** A site and an ordinal identify the same object in two runs of a program. */
export interface Origin {
  /** The site is the expression that made the object. */
  readonly site: Span;
  /** The ordinal is 1 for the first object that the site made. */
  readonly ordinal: number;
  /** The name is that of the first variable or attribute that the object was assigned to. */
  name?: string;
}

/** Each method that makes an object borrows its arguments, and gives the caller one reference. */
export class Allocator {
  readonly #heap: Heap;
  readonly #budget: Budget;
  readonly #keys: KeyOptions;
  readonly #origins = new Map<GcObject, Origin>();
  readonly #countsBySite = new Map<Span, number>();
  readonly #classes = new Map<string, { definition: ClassDefinition; heapClass: HeapClass }>();
  readonly #plainWeakrefs = new WeakMap<GcObject, Weakref>();

  constructor(heap: Heap, budget: Budget) {
    this.#heap = heap;
    this.#budget = budget;
    this.#keys = pythonKeys(budget);
  }

  /** Returns the program's live objects, oldest first. */
  liveObjects(): ReadonlyMap<GcObject, Origin> {
    for (const object of this.#origins.keys()) {
      if (object.refcount === 0) this.#origins.delete(object);
    }
    return this.#origins;
  }

  originOf(value: Value): Origin | undefined {
    return value instanceof GcObject ? this.#origins.get(value) : undefined;
  }

  list(items: readonly Value[], site: Span): List {
    this.#budget.spend(items.length);
    // The items may come from `gc.get_objects()`, and the allocation may start a collection.
    items.forEach(incref);
    try {
      return this.#record(this.#heap.list(items), site);
    } finally {
      items.forEach(decref);
    }
  }

  tuple(items: readonly Value[], site: Span): GcObject {
    return this.#record(this.#heap.tuple(items), site);
  }

  set(items: readonly Value[], site: Span): GcObject {
    return this.#record(this.#heap.set(items, this.#keys), site);
  }

  /** The items are keys and values in turn. */
  dict(items: readonly Value[], site: Span): GcObject {
    const entries = items.flatMap((key, i) => i % 2 === 0 ? [[key, items[i + 1]] as const] : []);
    return this.#record(this.#heap.dict(entries, this.#keys), site);
  }

  defineClass(definition: ClassDefinition, finalize?: (self: Instance) => void): void {
    // CPython sorts the slots by name, and releases them in that order.
    const slots = definition.slots &&
      [...new Set(definition.slots)].filter((slot) => slot !== "__weakref__").sort();
    const heapClass = this.#heap.defineClass(definition.name, { slots, finalize });
    this.#classes.set(definition.name, { definition, heapClass });
  }

  instance(className: string, site: Span): Instance {
    return this.#record(this.#classes.get(className)!.heapClass.create(), site);
  }

  /** Returns whether the instance's class has room for an attribute of this name. */
  allowsAttribute(instance: Instance, name: string): boolean {
    return this.#classes.get(instance.typeName)!.definition.slots?.includes(name) ?? true;
  }

  weakref(target: Value, callback: ((weakref: Weakref) => void) | undefined, site: Span): Weakref {
    const isAllowed = target instanceof HeapSet ||
      target instanceof Instance && this.allowsAttribute(target, "__weakref__");
    if (!isAllowed) {
      const detail = `cannot create weak reference to '${typeNameOf(target)}' object`;
      throw new PythonError("TypeError", detail);
    }
    if (callback) return this.#record(this.#heap.weakref<GcObject>(target, callback), site);
    // CPython gives an object at most one weakref that has no callback.
    const shared = this.#plainWeakrefs.get(target);
    if (shared && shared.refcount > 0 && shared.deref() === target) return shared.incref();
    const weakref = this.#record(this.#heap.weakref<GcObject>(target), site);
    this.#plainWeakrefs.set(target, weakref);
    return weakref;
  }

  #record<T extends GcObject>(object: T, site: Span): T {
    const ordinal = (this.#countsBySite.get(site) ?? 0) + 1;
    this.#countsBySite.set(site, ordinal);
    this.#origins.set(object, { site, ordinal });
    this.#budget.checkLiveObjects(this.#heap.size);
    return object;
  }
}
