import type { Heap } from "../heap.ts";
import { Instance } from "./instance.ts";
import { Layout } from "./internal/class_layout.ts";

/** What a class is made from. */
export interface ClassOptions {
  /** Python's `__slots__`: the only attributes there are. Without it, any name can be set. */
  readonly slots?: readonly string[];
  /** Python's `__del__`. `self` is borrowed: keeping a reference to it resurrects the object. */
  readonly finalize?: (self: Instance) => void;
  /** CPython's `tp_del`: runs at every death by count, and makes a cycle uncollectable. */
  readonly legacyFinalize?: (self: Instance) => void;
}

/** A class from `heap.defineClass`. It is not a heap object itself. */
export interface HeapClass {
  /** The `typeName` of its instances. */
  readonly name: string;
  /** Makes an instance with no attribute set. The caller owns one reference. */
  create(): Instance;
}

export function defineClass(heap: Heap, name: string, options: ClassOptions): HeapClass {
  checkClass(name, options);
  const layout = new Layout(heap, name, options);
  return { name, create: () => new Instance(layout) };
}

function checkClass(name: string, { slots = [], finalize, legacyFinalize }: ClassOptions): void {
  if (typeof name !== "string") throw new TypeError("a class needs a name, as a string");
  if (!Array.isArray(slots) || slots.some((slot) => typeof slot !== "string")) {
    throw new TypeError(`the slots of ${name} must be an array of strings`);
  }
  const seen = new Set<string>();
  const repeated = slots.find((slot) => seen.size === seen.add(slot).size);
  if (repeated !== undefined) throw new TypeError(`${name} has the slot '${repeated}' twice`);
  if ([finalize, legacyFinalize].some((hook) => hook !== undefined && typeof hook !== "function")) {
    throw new TypeError(`the finalizer of ${name} must be a function`);
  }
}
