// This class gives a typed program the `gc` module, and converts its results to Python's values.

import { type Gc, type GcCallback, GcObject, Instance, type Value } from "@pygc/gc-api";
import type { Allocator } from "./allocator.ts";
import { PythonError, Unsupported } from "./errors.ts";
import type { Span } from "./syntax.ts";

/** The namespace is not on the heap, so this atom takes its place among an object's referrers. */
const GLOBALS = Symbol("<globals>");
const RETURNS_TUPLE: readonly string[] = ["get_count", "get_threshold"];
const ARGUMENT_ERRORS: readonly string[] = ["TypeError", "ValueError", "OverflowError"];

export class GcModule {
  readonly #gc: Gc;
  readonly #allocator: Allocator;
  readonly #globals: ReadonlyMap<string, Value>;
  readonly #callbackNames = new Map<GcCallback, string>();

  constructor(gc: Gc, allocator: Allocator, globals: ReadonlyMap<string, Value>) {
    this.#gc = gc;
    this.#allocator = allocator;
    this.#globals = globals;
  }

  /** Returns `gc.garbage` or a constant. The caller owns the result. */
  attribute(name: string): Value {
    const member = this.#member(name);
    if (member instanceof GcObject) return member.incref();
    if (typeof member === "number") return BigInt(member);
    throw new Unsupported(`gc.${name} as a value. Call it, as in gc.${name}()`);
  }

  /** Calls one of the module's functions. The caller owns the result. */
  call(name: string, args: readonly Value[], site: Span): Value {
    const member = this.#member(name);
    if (typeof member !== "function") {
      throw new PythonError("TypeError", `gc.${name} is not callable`);
    }
    if (name === "get_referents" && args.length > 1) {
      throw new Unsupported("gc.get_referents with several arguments");
    }
    const result = rethrowingAsPython(() => member(...args));
    if (!Array.isArray(result)) return typeof result === "number" ? BigInt(result) : result ?? null;
    if (RETURNS_TUPLE.includes(name)) return this.#allocator.tuple(result.map(BigInt), site);
    if (name === "get_stats") return this.#listOfDicts(result, site);
    if (name === "get_referrers") {
      const variables = [...this.#globals.values()];
      if (args.some((each) => variables.includes(each))) result.unshift(GLOBALS);
    }
    // An instance also refers to its class, which is not on the heap either.
    if (name === "get_referents" && args[0] instanceof Instance) {
      result.push(Symbol(`<class '__main__.${args[0].typeName}'>`));
    }
    return this.#allocator.list(result, site);
  }

  /** Appends to `gc.callbacks`. The callback borrows its arguments. */
  addCallback(name: string, call: (args: Value[]) => void, site: Span): void {
    const callback: GcCallback = (phase, info) => {
      const dict = this.#dictOf(info, site);
      try {
        call([phase, dict]);
      } finally {
        dict.decref();
      }
    };
    this.#callbacks().push(callback);
    this.#callbackNames.set(callback, name);
  }

  removeCallback(name: string): void {
    const index = this.#callbacks().findIndex((each) => this.#callbackNames.get(each) === name);
    if (index < 0) throw new PythonError("ValueError", "list.remove(x): x not in list");
    this.#callbacks().splice(index, 1);
  }

  #callbacks(): GcCallback[] {
    return this.#member("callbacks") as GcCallback[];
  }

  #member(name: string): unknown {
    if (name !== "heap" && Object.hasOwn(this.#gc, name)) return Reflect.get(this.#gc, name);
    throw new PythonError("AttributeError", `module 'gc' has no attribute '${name}'`);
  }

  #listOfDicts(records: readonly object[], site: Span): GcObject {
    const list = this.#allocator.list([], site);
    for (const record of records) {
      const dict = this.#dictOf(record, site);
      list.append(dict);
      dict.decref();
    }
    return list;
  }

  #dictOf(record: object, site: Span): GcObject {
    const items = Object.entries(record)
      .flatMap(([key, value]) => [key, key === "duration" ? value : BigInt(value)]);
    return this.#allocator.dict(items, site);
  }
}

function rethrowingAsPython<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof Error) || !ARGUMENT_ERRORS.includes(error.name)) throw error;
    throw new PythonError(error.name, error.message);
  }
}
