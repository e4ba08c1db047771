import type { ProfileName } from "@pygc/gc-api";
import type { Slot } from "./scenario/scenario.ts";

/** A feature outside the `gc` module. A target skips the cases that need a feature it lacks. */
export type Capability =
  | "attributes"
  | "audit"
  | "dict-keys"
  | "finalizer"
  | "large-structures"
  | "legacy-finalizer"
  | "refcount"
  | "set"
  | "shutdown"
  | "stderr"
  | "unraisable"
  | "weakref";

/** How an implementation describes itself to the suite. */
export interface Implementation {
  /** The name that reports show, such as `PyPy`. */
  readonly name: string;
  /** The implementation's own version, which need not be a Python version. */
  readonly version: string;
  /** The profile to check against, unless the run is given another. */
  readonly profile?: ProfileName;
  /** The features that it supports besides lists, dicts, tuples and objects with slots. */
  readonly capabilities: readonly Capability[];
  /** A tracing collector sets this to `false`, to skip the cases that need reference counting. */
  readonly refcounting?: boolean;
}

/** Connects a collector written in TypeScript to the suite. `Obj` is its type for an object. */
export interface Adapter<Obj = unknown> extends Implementation {
  /**
   * Creates an empty heap. Each scenario runs on a heap of its own.
   *
   * @param sinks Where the heap must send debug output and errors in hooks.
   * @returns The new heap.
   */
  start(sinks: Sinks): AdaptedHeap<Obj>;
}

/** Where a heap sends what Python would send to `sys`. */
export interface Sinks {
  /**
   * Receives debug output. The capability `stderr` requires the heap to call this.
   *
   * @param text The output, which need not be a whole line.
   */
  stderr(text: string): void;
  /**
   * Receives errors in hooks. The capability `unraisable` requires the heap to call this.
   *
   * @param error What a finalizer or callback threw.
   */
  unraisable(error: unknown): void;
}

/** Describes an object to create. Its three slots start empty, unless it is a tuple. */
export type Blueprint<Obj> =
  | { readonly kind: "list" | "dict" | "set" }
  | { readonly kind: "tuple"; readonly items: readonly (Obj | null)[] }
  | {
    /** An `object` has fixed slots, like `__slots__`. An `instance` takes any attribute. */
    readonly kind: "object" | "instance";
    /** The object's `__del__`. */
    finalize?(self: Obj): void;
    /** The object's `tp_del`, which makes a cycle uncollectable. */
    legacyFinalize?(self: Obj): void;
  };

/**
 * One heap under test. `create` and `weakref` return a reference that the caller owns. Every other
 * method returns borrowed references. An error in a method stops the scenario.
 */
export interface AdaptedHeap<Obj> {
  /**
   * The `gc` module, with Python's names. Tuples and lists are arrays, and an error's `name` is
   * that of its Python class. A case that needs a missing name fails or is blocked. The suite
   * reaches `gc.garbage` through `garbage()` and `popGarbage()`.
   */
  readonly gc: object;
  /**
   * Creates an object.
   *
   * @param blueprint The kind of object, with its items or finalizer.
   * @returns The object, with one reference that the caller owns.
   */
  create(blueprint: Blueprint<Obj>): Obj;
  /**
   * Reads a slot.
   *
   * @param holder The container.
   * @param slot The slot to read.
   * @returns The slot's value, or `null` if the slot is empty.
   */
  load(holder: Obj, slot: Slot): Obj | null;
  /**
   * Writes a slot: takes a reference to the new value, then releases the old value.
   *
   * @param holder The container.
   * @param slot The slot to write.
   * @param value The new value, or `null` to empty the slot.
   */
  store(holder: Obj, slot: Slot, value: Obj | null): void;
  /**
   * Takes a reference. A tracing collector adds a root.
   *
   * @param object The object to keep alive.
   */
  incref(object: Obj): void;
  /**
   * Releases a reference. A tracing collector removes a root.
   *
   * @param object The object to release.
   */
  decref(object: Obj): void;
  /**
   * Reads `gc.garbage`.
   *
   * @returns The list's items, in order.
   */
  garbage(): readonly Obj[];
  /** Removes and releases the last item of `gc.garbage`. */
  popGarbage(): void;
  /**
   * For the capability `dict-keys`: adds an entry whose value is empty.
   *
   * @param dict The dict to add to.
   * @param key The object to use as the key.
   */
  addKey?(dict: Obj, key: Obj): void;
  /**
   * For the capability `large-structures`: grows a container by one reference. A list gets an item,
   * a dict gets an entry under a new atomic key, and an instance gets an attribute.
   *
   * @param holder The list, dict or instance.
   * @param value The value to store, or `null` for an empty one.
   */
  append?(holder: Obj, value: Obj | null): void;
  /**
   * For the capability `refcount`: reads a reference count.
   *
   * @param object The object to ask about.
   * @returns The number of references, not counting any that this call takes.
   */
  refcount?(object: Obj): number;
  /**
   * For the capability `weakref`: creates a weak reference.
   *
   * @param target The object to refer to.
   * @param callback Called when the target dies.
   * @returns A new weak reference, never a shared one.
   */
  weakref?(target: Obj, callback?: () => void): Obj;
  /**
   * For the capability `weakref`: follows a weak reference.
   *
   * @param weakref The weak reference.
   * @returns The target, or `null` if the target has died.
   */
  deref?(weakref: Obj): Obj | null;
  /**
   * For the capability `audit`: adds an audit hook.
   *
   * @param hook Called with the event's name, and a generation or an array of objects.
   */
  addAuditHook?(hook: (event: string, argument: unknown) => void): void;
  /**
   * For the capability `shutdown`: shuts the interpreter down.
   *
   * @returns The message of the `ResourceWarning`, if there was a warning.
   */
  shutdown?(): string | undefined;
}
