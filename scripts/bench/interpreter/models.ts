// Two ways to put the interpreter's objects on the heap.

import {
  decref,
  GcObject,
  type Heap,
  incref,
  type List,
  owning,
  type Tuple,
  type Value,
} from "@pygc/gc-api";
import type { Model } from "./counted.ts";
import type { Lambda } from "./program.ts";

class Scope extends owning(GcObject, { value: null as Value, parent: null as Scope | null }) {
  constructor(heap: Heap, readonly name: string, value: Value, parent: Scope | null) {
    super(heap);
    this.value = value;
    this.parent = parent;
  }
}

class Closure extends owning(GcObject, { scope: null as Scope | null }) {
  constructor(heap: Heap, readonly lambda: Lambda, scope: Scope | null) {
    super(heap);
    this.scope = scope;
  }
}

class Pair extends owning(GcObject, { head: null as Value, tail: null as Value }) {
  constructor(heap: Heap, head: Value, tail: Value) {
    super(heap);
    this.head = head;
    this.tail = tail;
  }
}

export function hostTypes(heap: Heap): Model<GcObject, Scope, Closure, Pair> {
  return {
    incref,
    decref,
    scope: (name, value, parent) => new Scope(heap, name, value, parent),
    assign: (scope, value) => scope.value = value,
    lookUp(scope, name) {
      while (scope.name !== name) scope = scope.parent!;
      return scope.value;
    },
    closure: (lambda, scope) => new Closure(heap, lambda, scope),
    lambdaOf: (closure) => closure.lambda,
    scopeOf: (closure) => closure.scope,
    pair: (head, tail) => new Pair(heap, head, tail),
    head: (pair) => pair.head,
    tail: (pair) => pair.tail,
  };
}

/** A scope is a list of name, value and parent. A closure names its code by number. */
export function containers(heap: Heap): Model<GcObject, List, Tuple, Tuple> {
  const lambdas: Lambda[] = [];
  return {
    incref,
    decref,
    scope: (name, value, parent) => heap.list([name, value, parent]),
    assign: (scope, value) => scope.set(1, value),
    lookUp(scope, name) {
      while (scope.get(0) !== name) scope = scope.get(2) as List;
      return scope.get(1);
    },
    closure(lambda, scope) {
      if (!lambdas.includes(lambda)) lambdas.push(lambda);
      return heap.tuple<Value>([lambdas.indexOf(lambda), scope]);
    },
    lambdaOf: (closure) => lambdas[closure.get(0) as number]!,
    scopeOf: (closure) => closure.get(1) as List | null,
    pair: (head, tail) => heap.tuple([head, tail]),
    head: (pair) => pair.get(0),
    tail: (pair) => pair.get(1),
  };
}
