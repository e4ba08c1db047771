import { disposeOfAll } from "./collection/disposal.ts";
import { verify } from "./inspection/verify.ts";
import { attachState, stateOf } from "./lifetime/heap_state.ts";
import { printUnraisable } from "./lifetime/unraisable.ts";
import { Box, type BoxOptions } from "./objects/box.ts";
import { type ClassOptions, defineClass, type HeapClass } from "./objects/class.ts";
import { Dict } from "./objects/dict.ts";
import type { GcObject, Value } from "./objects/gc_object.ts";
import { List } from "./objects/list.ts";
import { HeapSet } from "./objects/set.ts";
import { Tuple } from "./objects/tuple.ts";
import type { Unraisable } from "./objects/unraisable.ts";
import { WeakKeyDict } from "./objects/weak_key_dict.ts";
import { WeakValueDict } from "./objects/weak_value_dict.ts";
import { Weakref, type WeakrefOptions } from "./objects/weakref.ts";

/** Beyond this, the JS objects alone outgrow a JS engine's usual memory limit. */
const MAX_OBJECTS = 2 ** 25;

/** How a heap starts out. */
export interface HeapOptions {
  /** An allocation beyond this throws a `MemoryError`. The default and the most is 33,554,432. */
  readonly maxObjects?: number;
  /** The first value of {@linkcode Heap.stderr}. */
  readonly stderr?: (text: string) => void;
  /** The first value of {@linkcode Heap.unraisableHook}. */
  readonly unraisableHook?: (unraisable: Unraisable) => void;
}

/**
 * A reference-counting heap. By itself it frees no cycles: `createGc` in `@pygc/gc-api` makes one
 * that has a collector.
 *
 * Making an object gives the caller one reference, a container takes its own, and whatever is read
 * or listed is borrowed.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Heap } from "@pygc/core";
 *
 * const heap = new Heap();
 * let closed = false;
 * const File = heap.defineClass("File", { finalize: () => closed = true });
 * {
 *   using file = File.create();
 *   using _files = heap.list([file]);
 * }
 * assert.ok(closed);
 * ```
 */
export class Heap {
  /** Receives debug output, one or more whole lines at a time. By default, `console.error`. */
  stderr: (text: string) => void;

  /** Receives what finalizers and other hooks throw. By default it prints to `stderr`. */
  unraisableHook: (unraisable: Unraisable) => void;

  /** Makes an empty heap that shares nothing with any other. */
  constructor({ maxObjects = MAX_OBJECTS, stderr, unraisableHook }: HeapOptions = {}) {
    if (!Number.isInteger(maxObjects) || maxObjects < 1 || maxObjects > MAX_OBJECTS) {
      throw new RangeError(`maxObjects must be a whole number from 1 to ${MAX_OBJECTS}`);
    }
    this.stderr = stderr ?? ((text) => console.error("%s", text.replace(/\n$/, "")));
    this.unraisableHook = unraisableHook ?? ((unraisable) => printUnraisable(this, unraisable));
    attachState(this, maxObjects);
  }

  /** How many objects have been made and not yet freed, tracked or not. */
  get size(): number {
    return stateOf(this).store.population;
  }

  /** Makes a list. */
  list<T extends Value = Value>(items?: Iterable<NoInfer<T>>): List<T> {
    return new List(this, items);
  }

  /** Makes a tuple. */
  tuple<T extends Value = Value>(items: Iterable<T>): Tuple<T> {
    return new Tuple(this, items);
  }

  /** Makes a dict. */
  dict<K extends Value = Value, V extends Value = Value>(
    entries?: Iterable<readonly [NoInfer<K>, NoInfer<V>]>,
  ): Dict<K, V> {
    return new Dict(this, entries);
  }

  /** Makes a set. */
  set<T extends Value = Value>(items?: Iterable<NoInfer<T>>): HeapSet<T> {
    return new HeapSet(this, items);
  }

  /** Makes a weak reference. `callback` is given the weakref, borrowed, when the target dies. */
  weakref<T extends GcObject>(
    target: T,
    callback?: (weakref: Weakref<T>) => void,
    options?: WeakrefOptions,
  ): Weakref<T> {
    return new Weakref(this, target, callback, options);
  }

  /** Makes a dict whose entries go when their values die. */
  weakValueDict<K extends Value = Value, V extends GcObject = GcObject>(): WeakValueDict<K, V> {
    return new WeakValueDict(this);
  }

  /** Makes a dict whose entries go when their keys die. */
  weakKeyDict<K extends GcObject = GcObject, V extends Value = Value>(): WeakKeyDict<K, V> {
    return new WeakKeyDict(this);
  }

  /** Puts any JS value on the heap. If this throws, the value is still the caller's to free. */
  box<T>(value: T, options?: BoxOptions<T>): Box<T> {
    return new Box(this, value, options);
  }

  /**
   * Runs every `dispose` that is left, each before those that it reaches, for when the program is
   * done with the heap. A heap with a collector collects first. Objects that are still held stay,
   * and can be released afterwards.
   */
  disposeBoxes(): void {
    disposeOfAll(stateOf(this));
  }

  /** Defines a class, whose `create()` makes instances. */
  defineClass(name: string, options: ClassOptions = {}): HeapClass {
    return defineClass(this, name, options);
  }

  /**
   * Checks every count, link and host type's `traverse`, and throws a `HeapError` that names the
   * first object found wrong. It takes time in proportion to the heap.
   */
  verify(): void {
    verify(stateOf(this));
  }
}
