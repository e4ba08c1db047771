import type { ProfileName } from "@pygc/gc-api";
import type { Slot } from "./scenario/scenario.ts";

/** Something outside the `gc` module that a case may need. Without it, the case is skipped. */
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

/** What an implementation says of itself. */
export interface Implementation {
  /** Such as `PyPy`. */
  readonly name: string;
  /** Its own version. */
  readonly version: string;
  /** The profile that it means to follow, unless one is given for the run. */
  readonly profile?: ProfileName;
  /** What it can do besides lists, dicts, tuples and objects with slots. */
  readonly capabilities: readonly Capability[];
  /** `false` for a tracing collector: it skips the cases in which objects must die by count. */
  readonly refcounting?: boolean;
}

/** Connects a collector written in TypeScript to the suite. `Obj` is how it names an object. */
export interface Adapter<Obj = unknown> extends Implementation {
  /** Makes an empty heap, for one scenario. */
  start(sinks: Sinks): AdaptedHeap<Obj>;
}

/** Where a heap sends what Python would send to `sys`. */
export interface Sinks {
  /** Debug output. Needed for the capability `stderr`. */
  stderr(text: string): void;
  /** What a finalizer or callback threw. Needed for the capability `unraisable`. */
  unraisable(error: unknown): void;
}

/** A new object, with its three slots empty unless it is a tuple. */
export type Blueprint<Obj> =
  | { readonly kind: "list" | "dict" | "set" }
  | { readonly kind: "tuple"; readonly items: readonly (Obj | null)[] }
  | {
    /** An `object` has fixed slots, and an `instance` has free attributes. */
    readonly kind: "object" | "instance";
    /** `__del__`. */
    finalize?(self: Obj): void;
    /** `tp_del`. */
    legacyFinalize?(self: Obj): void;
  };

/** One heap under test. What it makes is owned by the caller, and what it returns is borrowed. */
export interface AdaptedHeap<Obj> {
  /**
   * The module, with Python's names. Tuples and lists are arrays, and an error has its Python
   * `name`. What it lacks fails or blocks a case. `garbage` is reached by the two methods below.
   */
  readonly gc: object;
  /** Makes an object. */
  create(blueprint: Blueprint<Obj>): Obj;
  /** What a slot holds. */
  load(holder: Obj, slot: Slot): Obj | null;
  /** Takes a reference to the value, then releases the one that the slot held. */
  store(holder: Obj, slot: Slot, value: Obj | null): void;
  /** Takes a reference; for a tracing collector, adds a root. */
  incref(object: Obj): void;
  /** Releases a reference; for a tracing collector, removes a root. */
  decref(object: Obj): void;
  /** The items of `gc.garbage`. */
  garbage(): readonly Obj[];
  /** Removes and releases the last item of `gc.garbage`. */
  popGarbage(): void;
  /** For the capability `dict-keys`: adds an entry with this key, and an empty value. */
  addKey?(dict: Obj, key: Obj): void;
  /**
   * For the capability `large-structures`: adds one more place, which holds the value. That is an
   * item of a list, an entry of a dict under a new atom, or an attribute of an instance.
   */
  append?(holder: Obj, value: Obj | null): void;
  /** For the capability `refcount`. */
  refcount?(object: Obj): number;
  /** For the capability `weakref`: makes a new weak reference. */
  weakref?(target: Obj, callback?: () => void): Obj;
  /** For the capability `weakref`: its target, if that is alive. */
  deref?(weakref: Obj): Obj | null;
  /** For the capability `audit`. The argument is a generation, or an array of objects. */
  addAuditHook?(hook: (event: string, argument: unknown) => void): void;
  /** For the capability `shutdown`: returns the message of the `ResourceWarning`, if any. */
  shutdown?(): string | undefined;
}
