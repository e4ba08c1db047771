// The object model of a small interpreter: scopes and closures that refer to each other, with
// `__del__`, weakrefs and a `gc` module. Every call returns a reference that its caller owns.

import { decref, type Dict, type Gc, GcObject, type Heap, incref, type Value } from "@pygc/gc-api";

/** Stands for compiled code. Its arguments are borrowed. */
export type Code = (scope: Scope, ...args: Value[]) => Value;

export class Scope extends GcObject {
  #variables: Dict<string> | null;
  #parent: Scope | null;

  constructor(heap: Heap, parent: Scope | null) {
    super(heap);
    this.#parent = incref(parent);
    this.#variables = heap.dict();
  }

  /** Borrowed. */
  lookUp(name: string): Value {
    if (this.#variables?.has(name)) return this.#variables.get(name);
    if (this.#parent) return this.#parent.lookUp(name);
    throw new ReferenceError(`name '${name}' is not defined`);
  }

  /** `name = value`. It uses up the reference that evaluating the value gave. */
  assign(name: string, value: Value): void {
    this.#variables?.set(name, value);
    decref(value);
  }

  /** `def name(...)`. The scope holds the closure and the closure holds the scope: a cycle. */
  define(name: string, code: Code): void {
    this.assign(name, new Closure(this, code));
  }

  call(name: string, ...args: Value[]): Value {
    return (this.lookUp(name) as Closure).call(...args);
  }

  traverse(visit: (value: Value) => void): void {
    visit(this.#variables);
    visit(this.#parent);
  }

  clear(): void {
    const held = [this.#variables, this.#parent];
    this.#variables = this.#parent = null;
    held.forEach(decref);
  }
}

export class Closure extends GcObject {
  #scope: Scope | null;
  readonly #code: Code;

  constructor(scope: Scope, code: Code) {
    super(scope.heap);
    this.#scope = scope.incref();
    this.#code = code;
  }

  call(...args: Value[]): Value {
    using frame = new Scope(this.heap, this.#scope);
    return this.#code(frame, ...args);
  }

  traverse(visit: (value: Value) => void): void {
    visit(this.#scope);
  }

  clear(): void {
    const scope = this.#scope;
    this.#scope = null;
    decref(scope);
  }
}

/** A global scope with `object(__del__)`, `weakref(target)`, `collect()` and `get_objects()`. */
export function globalScope(gc: Gc<"3.12">): Scope {
  const { heap } = gc;
  const GuestObject = heap.defineClass("object", {
    finalize: (self) => decref((self.get("__del__") as Closure).call(self)),
  });
  const globals = new Scope(heap, null);
  globals.define("object", (_, finalizer) => {
    const object = GuestObject.create();
    object.set("__del__", finalizer);
    return object;
  });
  globals.define("weakref", (_, target) => heap.weakref(target as GcObject));
  globals.define("collect", () => gc.collect());
  globals.define("get_objects", () => heap.list(gc.get_objects()));
  return globals;
}
