import { disposeOfAll } from "./collection/disposal.ts";
import { verify } from "./inspection/verify.ts";
import { attachState, stateOf } from "./lifetime/heap_state.ts";
import { outsideScopes } from "./lifetime/scope.ts";
import { printUnraisable } from "./lifetime/unraisable.ts";
import { Box } from "./objects/box.ts";
import type { BoxOptions } from "./objects/box_options.ts";
import { type ClassOptions, defineClass, type HeapClass } from "./objects/class.ts";
import { Dict } from "./objects/dict.ts";
import type { GcObject, Value } from "./objects/gc_object.ts";
import type { KeyOptions } from "./objects/key_options.ts";
import { List } from "./objects/list.ts";
import { type Own, runScope } from "./objects/scopes.ts";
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

  /**
   * Makes an empty heap that shares nothing with any other.
   *
   * @param options The limit on objects, and where output and unraisable errors go.
   * @throws {RangeError} If `maxObjects` is not a whole number from 1 to 33,554,432.
   */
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
    return stateOf(this).store.objectCount;
  }

  /**
   * Calls `body`, and keeps every object that it reads alive until it returns or throws. Then it
   * also releases what was given to `own`. Scopes nest.
   *
   * @param body A synchronous function. To return an object, return a reference that `own` has not
   * been given.
   * @returns What `body` returns.
   * @throws {TypeError} If `body` is asynchronous, or returns a promise.
   *
   * @example
   * ```ts
   * import assert from "node:assert/strict";
   * import { Heap } from "@pygc/core";
   *
   * const heap = new Heap();
   * heap.scope((own) => {
   *   const row = own(heap.list([own(heap.tuple([1])), own(heap.tuple([2]))]));
   *   const first = row.get(0);
   *   row.set(0, row.get(1));
   *   row.set(1, first);
   * });
   * assert.equal(heap.size, 0);
   * ```
   */
  scope<T>(body: (own: Own) => T): T {
    return runScope(stateOf(this), body);
  }

  /**
   * Makes a list.
   *
   * @param items The first items. The list takes a reference to each.
   * @returns The new list. The caller owns one reference.
   * @throws {TypeError} If an item is neither an atom nor a heap object.
   * @throws {HeapError} If it has been freed, or belongs to another heap.
   *
   * @example
   * ```ts
   * import assert from "node:assert/strict";
   * import { Heap } from "@pygc/core";
   *
   * const heap = new Heap();
   * using list = heap.list<number>([3, 1]);
   * list.append(2);
   * list.sort();
   * assert.deepEqual([...list], [1, 2, 3]);
   * ```
   */
  list<T extends Value = Value>(items?: Iterable<NoInfer<T>>): List<T> {
    return new List(this, items);
  }

  /**
   * Makes a tuple.
   *
   * @param items Its items. The tuple takes a reference to each.
   * @returns The new tuple. The caller owns one reference.
   * @throws {TypeError} If an item is neither an atom nor a heap object.
   * @throws {HeapError} If it has been freed, or belongs to another heap.
   */
  tuple<T extends Value = Value>(items: Iterable<T>): Tuple<T> {
    return new Tuple(this, items);
  }

  /**
   * Makes a dict.
   *
   * @param entries The first keys and values. The dict takes a reference to each.
   * @param options How to compare keys. By default they compare as in a JS `Map`.
   * @returns The new dict. The caller owns one reference.
   * @throws {TypeError} If a key or value is neither an atom nor a heap object.
   * @throws {HeapError} If it has been freed, or belongs to another heap.
   *
   * @example
   * ```ts
   * import assert from "node:assert/strict";
   * import { Heap } from "@pygc/core";
   *
   * const heap = new Heap();
   * using ages = heap.dict<string, number>([["Ada", 36]], {
   *   hash: (name) => name.toLowerCase(),
   *   equals: (a, b) => a.toLowerCase() === b.toLowerCase(),
   * });
   * assert.equal(ages.get("ADA"), 36);
   * ```
   */
  dict<K extends Value = Value, V extends Value = Value>(
    entries?: Iterable<readonly [NoInfer<K>, NoInfer<V>]>,
    options?: KeyOptions<K>,
  ): Dict<K, V> {
    return new Dict(this, entries, options);
  }

  /**
   * Makes a set.
   *
   * @param items The first members. The set takes a reference to each.
   * @param options How to compare members. By default they compare as in a JS `Set`.
   * @returns The new set. The caller owns one reference.
   * @throws {TypeError} If an item is neither an atom nor a heap object.
   * @throws {HeapError} If it has been freed, or belongs to another heap.
   */
  set<T extends Value = Value>(items?: Iterable<NoInfer<T>>, options?: KeyOptions<T>): HeapSet<T> {
    return new HeapSet(this, items, options);
  }

  /**
   * Makes a weak reference.
   *
   * @param target The object to watch. The weakref does not keep it alive.
   * @param callback Called with the weakref, borrowed, when the target dies.
   * @param options The objects that the callback uses.
   * @returns The new weakref. The caller owns one reference.
   * @throws {TypeError} If the target is an atom.
   *
   * @example
   * ```ts
   * import assert from "node:assert/strict";
   * import { Heap } from "@pygc/core";
   *
   * const heap = new Heap();
   * const list = heap.list();
   * using weakref = heap.weakref(list);
   * list.decref();
   * assert.equal(weakref.deref(), undefined);
   * ```
   */
  weakref<T extends GcObject>(
    target: T,
    callback?: (weakref: Weakref<T>) => void,
    options?: WeakrefOptions,
  ): Weakref<T> {
    return new Weakref(this, target, callback, options);
  }

  /**
   * Makes a dict whose entries go when their values die.
   *
   * @param entries The first keys and values. The dict takes a reference to each key only.
   * @param options How to compare keys.
   * @returns The new dict. The caller owns one reference.
   * @throws {TypeError} If a value is an atom.
   *
   * @example
   * ```ts
   * import assert from "node:assert/strict";
   * import { Heap } from "@pygc/core";
   *
   * const heap = new Heap();
   * const page = heap.list();
   * using cache = heap.weakValueDict([["home", page]]);
   * page.decref();
   * assert.equal(cache.has("home"), false);
   * ```
   */
  weakValueDict<K extends Value = Value, V extends GcObject = GcObject>(
    entries?: Iterable<readonly [NoInfer<K>, NoInfer<V>]>,
    options?: KeyOptions<K>,
  ): WeakValueDict<K, V> {
    return new WeakValueDict(this, entries, options);
  }

  /**
   * Makes a dict whose entries go when their keys die.
   *
   * @param entries The first keys and values. The dict takes a reference to each value only.
   * @param options How to compare keys.
   * @returns The new dict. The caller owns one reference.
   * @throws {TypeError} If a key is an atom.
   */
  weakKeyDict<K extends GcObject = GcObject, V extends Value = Value>(
    entries?: Iterable<readonly [NoInfer<K>, NoInfer<V>]>,
    options?: KeyOptions<K>,
  ): WeakKeyDict<K, V> {
    return new WeakKeyDict(this, entries, options);
  }

  /**
   * Puts any JS value on the heap. If this throws, the value is still the caller's to free.
   *
   * @param value Such as a file handle, or a pointer into WebAssembly memory.
   * @param options How to free the value, which objects it needs, and how large it is.
   * @returns The new box. The caller owns one reference.
   * @throws {TypeError} If `dispose` is `true` and the value has no dispose method.
   * @throws {RangeError} If `weight` is negative or not finite.
   *
   * @example
   * ```ts
   * import assert from "node:assert/strict";
   * import { Heap } from "@pygc/core";
   *
   * const heap = new Heap();
   * const closed: string[] = [];
   * const dispose = (name: string) => closed.push(name);
   * heap.scope((own) => {
   *   const database = own(heap.box("database", { dispose }));
   *   own(heap.box("cursor", { dispose, holds: [database] }));
   * });
   * assert.deepEqual(closed, ["cursor", "database"]);
   * ```
   */
  box<T>(value: T, options?: BoxOptions<T>): Box<T> {
    return new Box(this, value, options);
  }

  /**
   * Runs every `dispose` that is left, each before those that it reaches, for when the program is
   * done with the heap. A heap with a collector collects first. Objects that are still held stay,
   * and can be released afterwards. If any `dispose` is asynchronous, await {@linkcode settled}.
   */
  disposeBoxes(): void {
    const state = stateOf(this);
    outsideScopes(state, () => disposeOfAll(state));
  }

  /**
   * Waits for asynchronous disposal. A `dispose` must not await this, since it waits for that one
   * too.
   *
   * @returns A promise that resolves when no `dispose` is running or waiting. It never rejects:
   * errors go to {@linkcode unraisableHook}.
   *
   * @example
   * ```ts
   * import assert from "node:assert/strict";
   * import { Heap } from "@pygc/core";
   *
   * const heap = new Heap();
   * let isClosed = false;
   * heap.box(null, { dispose: () => Promise.resolve().then(() => isClosed = true) }).decref();
   * await heap.settled();
   * assert.ok(isClosed);
   * ```
   */
  async settled(): Promise<void> {
    const { pendingDisposals, onSettled } = stateOf(this);
    while (pendingDisposals.size > 0) await new Promise<void>((resolve) => onSettled.push(resolve));
  }

  /**
   * Defines a class, like Python's `class` statement.
   *
   * @param name The `typeName` of its instances.
   * @param options Its slots and finalizers.
   * @returns The class, whose `create()` makes instances.
   * @throws {TypeError} If a slot is repeated, or a finalizer is no function.
   *
   * @example
   * ```ts
   * import assert from "node:assert/strict";
   * import { Heap } from "@pygc/core";
   *
   * const heap = new Heap();
   * const Point = heap.defineClass("Point", { slots: ["x", "y"] });
   * using point = Point.create();
   * point.set("x", 1);
   * assert.deepEqual(point.entries(), [["x", 1]]);
   * ```
   */
  defineClass(name: string, options: ClassOptions = {}): HeapClass {
    return defineClass(this, name, options);
  }

  /**
   * Checks every count, link, collector invariant and host type's `traverse`. It is for tests, and
   * takes time in proportion to the heap.
   *
   * @throws {HeapError} For the first object that it finds wrong, which the message names.
   */
  verify(): void {
    const state = stateOf(this);
    outsideScopes(state, () => verify(state));
  }
}
