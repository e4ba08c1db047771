// The interpreter runs a typed program on one profile's heap.
//
// It counts references as CPython's evaluation loop does: an expression gives its caller one
// reference, which is released as soon as the value has been used. `heap.scope` would keep each
// value until its statement ends, so `print(Node().name)` would run `__del__` too late.

import {
  createGc,
  decref,
  type Gc,
  incref,
  Instance,
  type ProfileName,
  type Value,
  Weakref,
} from "@pygc/gc-api";
import { Allocator } from "./allocator.ts";
import { Budget, type Limits } from "./budget.ts";
import * as Containers from "./containers.ts";
import { ProgramError, PythonError, Unsupported } from "./errors.ts";
import { GcModule } from "./gc_module.ts";
import { operate } from "./operators.ts";
import { type Order, RELEASE_ORDERS, type ReleaseOrder } from "./release_order.ts";
import { repr, str, typeNameOf } from "./repr.ts";
import type {
  ClassDefinition,
  Expression,
  FunctionDefinition,
  Span,
  Statement,
  Target,
} from "./syntax.ts";

/** An observer is told what the program does. It must not change the heap. */
export interface Observer {
  /** This receives the text of `print`, and the collector's debug output. */
  write(text: string): void;
  /** This is called before an object's `__del__` or a weakref's callback runs. */
  beforeHook(object: Instance | Weakref): void;
  /** This receives an exception from a finalizer or a callback, which Python ignores. */
  ignored(error: PythonError): void;
}

/** These are the arguments of the running function, which it borrows from its caller. */
type Arguments = ReadonlyMap<string, Value>;

export class Interpreter {
  readonly gc: Gc;
  readonly allocator: Allocator;
  /** Each variable owns a reference to its value. */
  readonly globals = new Map<string, Value>();
  readonly #observer: Observer;
  readonly #budget: Budget;
  readonly #releaseOrder: ReleaseOrder;
  readonly #gcModule: GcModule;
  readonly #imported = new Set<string>();
  readonly #definitions = new Map<string, ClassDefinition | FunctionDefinition>();
  #arguments: Arguments = new Map();
  /** The heap lets no error out of a finalizer, so one that must end the program waits here. */
  #fatalError: unknown;

  constructor(profile: ProfileName, observer: Observer, limits: Limits) {
    this.#observer = observer;
    this.#budget = new Budget(limits);
    this.#releaseOrder = RELEASE_ORDERS[profile];
    this.gc = createGc(profile, {
      stderr: (text) => this.#write(text),
      unraisableHook: ({ error }) => {
        if (error instanceof PythonError) observer.ignored(error);
        else this.#fatalError ??= error;
      },
    });
    this.allocator = new Allocator(this.gc.heap, this.#budget);
    this.#gcModule = new GcModule(this.gc, this.allocator, this.globals);
  }

  /**
   * Runs a statement. If it is an expression whose value is a number or a boolean, returns that
   * value's `repr`.
   *
   * @throws {ProgramError} If the program must end here.
   */
  run(statement: Statement): string | undefined {
    try {
      if (this.#fatalError) throw this.#fatalError;
      this.#budget.checkTime();
      this.#budget.spend(1);
      const value = this.#execute(statement);
      if (this.#fatalError) throw this.#fatalError;
      return ["bigint", "boolean"].includes(typeof value) ? repr(value, this.#budget) : undefined;
    } catch (error) {
      if (error instanceof ProgramError) error.span ??= { from: statement.from, to: statement.to };
      throw error;
    }
  }

  /** Returns the value of an expression statement, which has already been released. */
  #execute(statement: Statement): Value {
    switch (statement.kind) {
      case "expression":
        return this.#withValues([statement.value], ([value]) => value);
      case "import":
        for (const name of statement.modules) this.#imported.add(name);
        break;
      case "def":
        this.#definitions.set(statement.name, statement);
        break;
      case "class":
        this.#definitions.set(statement.name, statement);
        this.allocator.defineClass(
          statement,
          statement.finalizer && this.#hook(statement.finalizer),
        );
        break;
      case "assign":
        this.#assign(statement.rows, statement.values);
        break;
      case "del":
        for (const target of statement.targets) {
          if (target.kind !== "allItems") this.#delete(target);
          else this.#withValues([target.object], ([list]) => Containers.deleteAllItems(list));
        }
        break;
      case "for": {
        const [start, stop, step] = this.#withValues(statement.range, boundsOfRange);
        for (let i = start; step > 0 ? i < stop : i > stop; i += step) {
          this.#store(statement.target, i);
          for (const each of statement.body) this.run(each);
        }
      }
    }
    return null;
  }

  #assign(rows: readonly Target[][], expressions: readonly Expression[]): void {
    this.#withValues(expressions, (values) => {
      for (const row of rows) {
        for (const [i, target] of row.entries()) {
          this.#store(target, values[i]);
          // The last store of a value uses up its reference, before the next value is stored.
          if (row === rows.at(-1)) decref(values.splice(i, 1, null)[0]);
        }
      }
    });
  }

  #store(target: Target, value: Value): void {
    const origin = this.allocator.originOf(value);
    if (origin && target.kind !== "item") {
      origin.name ??= target.kind === "name" ? target.name : `.${target.name}`;
    }
    if (target.kind === "name") {
      const old = this.globals.get(target.name);
      this.globals.set(target.name, incref(value));
      decref(old);
    } else if (target.kind === "item") {
      this.#withValues([target.object, target.key], ([container, key]) => {
        Containers.setItem(container, key, value);
      });
    } else {
      this.#withValues([target.object], ([object]) => {
        this.#instanceWithRoom(object, target.name).set(target.name, value);
      });
    }
  }

  #delete(target: Target): void {
    if (target.kind === "name") {
      const old = this.#lookUp(target.name);
      this.globals.delete(target.name);
      decref(old);
    } else if (target.kind === "item") {
      this.#withValues([target.object, target.key], ([container, key]) => {
        Containers.deleteItem(container, key, this.#budget);
      });
    } else {
      this.#withValues([target.object], ([object]) => {
        const wasSet = this.#instanceWithRoom(object, target.name).delete(target.name);
        if (!wasSet) throw noAttribute(object, target.name);
      });
    }
  }

  /** Evaluates the expressions in order, lends their values to `use`, and then releases them. */
  #withValues<T>(
    expressions: readonly Expression[],
    use: (values: Value[]) => T,
    order: Order = this.#releaseOrder.operands,
  ): T {
    const values: Value[] = [];
    this.#budget.spend(expressions.length);
    try {
      for (const expression of expressions) values.push(this.#evaluate(expression));
      return use(values);
    } finally {
      for (const value of order === "first to last" ? values : values.reverse()) decref(value);
    }
  }

  #withArguments<T>(expressions: readonly Expression[], use: (values: Value[]) => T): T {
    return this.#withValues(expressions, use, this.#releaseOrder.arguments);
  }

  /** Returns the expression's value. The caller owns one reference to it. */
  #evaluate(node: Expression): Value {
    const budget = this.#budget;
    switch (node.kind) {
      case "constant":
        return node.value;
      case "name":
        return incref(this.#lookUp(node.name));
      case "formatString":
        return node.parts.map((part) => this.#withValues([part], ([value]) => str(value, budget)))
          .join("");
      case "list":
      case "tuple":
      case "set":
      case "dict":
        return this.#withValues(node.items, (items) => this.allocator[node.kind](items, node));
      case "attribute":
        return this.#withValues([node.object], ([object]) => this.#attribute(object, node.name));
      case "item":
        return this.#withValues(
          [node.object, node.key],
          ([container, key]) => incref(Containers.getItem(container, key, budget)),
        );
      case "operation":
        return this.#withValues(node.operands, ([a, b]) => operate(node.operator, a, b, budget));
      case "callBuiltin":
        return this.#withArguments(node.args, (args) => this.#callBuiltin(node.name, args));
      case "callDefinition": {
        const definition = this.#definition(node.name);
        return this.#withArguments(
          node.args,
          (args) => this.#callDefinition(definition, args, node),
        );
      }
      case "callMethod":
        return this.#withArguments([node.object, ...node.args], ([object, ...args]) => {
          if (hasBuiltinMethods(object)) return Containers.callMethod(object, node.name, args);
          const callee = this.#attribute(object, node.name);
          decref(callee);
          return dereference(callee, args);
        });
      case "callValue":
        return this.#withValues(
          [node.callee, ...node.args],
          ([callee, ...args]) => dereference(callee, args),
        );
      case "gcAttribute":
        this.#requireModule("gc");
        return this.#gcModule.attribute(node.name);
      case "gcCall":
        this.#requireModule("gc");
        return this.#withArguments(node.args, (args) => this.#gcModule.call(node.name, args, node));
      case "gcCallback": {
        this.#requireModule("gc");
        const callback = this.#callback(node.callback);
        if (node.action === "remove") this.#gcModule.removeCallback(node.callback);
        else this.#gcModule.addCallback(node.callback, (args) => this.#call(callback, args), node);
        return null;
      }
      case "weakref":
        this.#requireModule("weakref");
        return this.#withValues([node.target], ([target]) => {
          const callback = node.callback ? this.#hook(this.#callback(node.callback)) : undefined;
          return this.allocator.weakref(target, callback, node);
        });
      case "getrefcount":
        this.#requireModule("sys");
        return this.#withValues([node.object], ([object]) => {
          if (typeof object === "object" && object !== null) return BigInt(object.refcount);
          throw new Unsupported(`the count of ${typeNameOf(object)}, which is not on the heap`);
        });
    }
  }

  #lookUp(name: string): Value {
    if (this.#arguments.has(name)) return this.#arguments.get(name);
    if (this.globals.has(name)) return this.globals.get(name);
    throw nameError(name);
  }

  #requireModule(name: string): void {
    if (!this.#imported.has(name)) throw nameError(name);
  }

  #definition(name: string): ClassDefinition | FunctionDefinition {
    const definition = this.#definitions.get(name);
    if (!definition) throw nameError(name);
    return definition;
  }

  #callback(name: string): FunctionDefinition {
    const definition = this.#definition(name);
    if (definition.kind === "class") throw new Unsupported("a class as a callback");
    return definition;
  }

  /** Returns an attribute. The caller owns one reference to it. */
  #attribute(object: Value, name: string): Value {
    if (hasBuiltinMethods(object)) {
      throw new Unsupported(`the attributes of ${typeNameOf(object)}, except to call a method`);
    }
    const instance = this.#instanceWithRoom(object, name);
    if (!instance.has(name)) throw noAttribute(object, name);
    return incref(instance.get(name));
  }

  #instanceWithRoom(object: Value, name: string): Instance {
    if (object instanceof Instance && this.allocator.allowsAttribute(object, name)) return object;
    throw noAttribute(object, name);
  }

  #callBuiltin(name: "print" | "len" | "repr", args: readonly Value[]): Value {
    if (name === "print") {
      this.#write(`${args.map((each) => str(each, this.#budget)).join(" ")}\n`);
      return null;
    }
    if (args.length !== 1) {
      const detail = `${name}() takes exactly one argument (${args.length} given)`;
      throw new PythonError("TypeError", detail);
    }
    return name === "len" ? Containers.lengthOf(args[0]) : repr(args[0], this.#budget);
  }

  #callDefinition(
    definition: ClassDefinition | FunctionDefinition,
    args: readonly Value[],
    site: Span,
  ): Value {
    if (definition.kind === "def") {
      this.#call(definition, args);
      return null;
    }
    if (!definition.initializer && args.length > 0) {
      throw new PythonError("TypeError", `${definition.name}() takes no arguments`);
    }
    const instance = this.allocator.instance(definition.name, site);
    try {
      if (definition.initializer) this.#call(definition.initializer, [instance, ...args]);
      return instance.incref();
    } finally {
      instance.decref();
    }
  }

  #call({ name, parameters, body }: FunctionDefinition, args: readonly Value[]): void {
    if (args.length !== parameters.length) {
      const wanted = `${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
      throw new PythonError("TypeError", `${name}() takes ${wanted} (${args.length} given)`);
    }
    const outer = this.#arguments;
    this.#arguments = new Map(parameters.map((parameter, i) => [parameter, args[i]]));
    try {
      this.#budget.nested(() => body.forEach((statement) => this.run(statement)));
    } finally {
      this.#arguments = outer;
    }
  }

  /** Wraps a `__del__` or a weakref's callback for the heap to call. */
  #hook(definition: FunctionDefinition): (object: Instance | Weakref) => void {
    return (object) => {
      if (this.#fatalError) return;
      this.#observer.beforeHook(object);
      this.#call(definition, [object]);
    };
  }

  #write(text: string): void {
    this.#budget.spendOutput(text.length);
    this.#observer.write(text);
  }
}

function hasBuiltinMethods(value: Value): boolean {
  return value !== null && !(value instanceof Instance) && !(value instanceof Weakref);
}

/** Calls a value. Only a weakref can be called, and the caller owns the result. */
function dereference(callee: Value, args: readonly Value[]): Value {
  if (!(callee instanceof Weakref)) throw Containers.typeError(callee, "is not callable");
  if (args.length === 0) return incref(callee.deref() ?? null);
  throw new PythonError("TypeError", `weakref expected 0 arguments, got ${args.length}`);
}

function boundsOfRange(args: readonly Value[]): [start: bigint, stop: bigint, step: bigint] {
  if (args.length < 1 || args.length > 3) {
    throw new PythonError("TypeError", `range expected 1 to 3 arguments, got ${args.length}`);
  }
  const [first, second, step = 1n] = args.map((each) => {
    if (typeof each === "bigint" || typeof each === "boolean") return BigInt(each);
    throw Containers.typeError(each, "cannot be interpreted as an integer");
  });
  if (step === 0n) throw new PythonError("ValueError", "range() arg 3 must not be zero");
  return second === undefined ? [0n, first!, step] : [first!, second, step];
}

function nameError(name: string): PythonError {
  return new PythonError("NameError", `name '${name}' is not defined`);
}

function noAttribute(object: Value, name: string): PythonError {
  const detail = `'${typeNameOf(object)}' object has no attribute '${name}'`;
  return new PythonError("AttributeError", detail);
}
