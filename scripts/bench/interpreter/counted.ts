// The interpreter of plain.ts, with its scopes, closures and pairs on the heap.

import type { Value } from "@pygc/gc-api";
import type { Expression, Lambda } from "./program.ts";

interface Counted {
  decref(): void;
}

/**
 * How the objects are represented, with `Base` the class that they share. What is made is owned,
 * and what is read is borrowed.
 */
export interface Model<Base extends Counted, Scope = Base, Closure = Base, Pair = Base> {
  incref(value: Value | Base): Value | Base;
  decref(value: Value | Base): void;
  scope(name: string, value: Value | Base, parent: Scope | null): Scope;
  assign(scope: Scope, value: Value | Base): void;
  lookUp(scope: Scope, name: string): Value | Base;
  closure(lambda: Lambda, scope: Scope | null): Closure;
  lambdaOf(closure: Closure): Lambda;
  scopeOf(closure: Closure): Scope | null;
  pair(head: Value | Base, tail: Value | Base): Pair;
  head(pair: Pair): Value | Base;
  tail(pair: Pair): Value | Base;
}

/** The caller of the evaluator owns its result. */
export function evaluator<
  Base extends Counted,
  Scope extends Base,
  Closure extends Base,
  Pair extends Base,
>(
  model: Model<Base, Scope, Closure, Pair>,
): (node: Expression) => Value | Base {
  const { incref, decref } = model;
  function evaluate(node: Expression, scope: Scope | null): Value | Base {
    switch (node.kind) {
      case "constant":
        return node.value;
      case "variable":
        return incref(model.lookUp(scope!, node.name));
      case "add":
        return (evaluate(node.left, scope) as number) + (evaluate(node.right, scope) as number);
      case "if": {
        const test = evaluate(node.test, scope);
        decref(test);
        return evaluate(test ? node.yes : node.no, scope);
      }
      case "pair": {
        const head = evaluate(node.left, scope);
        const tail = evaluate(node.right, scope);
        const pair = model.pair(head, tail);
        decref(head);
        decref(tail);
        return pair;
      }
      case "head":
      case "tail": {
        const pair = evaluate(node.pair, scope) as Pair;
        const part = incref(node.kind === "head" ? model.head(pair) : model.tail(pair));
        pair.decref();
        return part;
      }
      case "lambda":
        return model.closure(node, scope);
      case "let": {
        const inner = model.scope(node.name, null, scope);
        const value = evaluate(node.value, inner);
        model.assign(inner, value);
        decref(value);
        const result = evaluate(node.body, inner);
        inner.decref();
        return result;
      }
      case "call": {
        const closure = evaluate(node.callee, scope) as Closure;
        const { parameters, body } = model.lambdaOf(closure);
        let inner = model.scopeOf(closure);
        let owned: Base = closure;
        for (let i = 0; i < parameters.length; i++) {
          const value = evaluate(node.values[i]!, scope);
          inner = model.scope(parameters[i]!, value, inner);
          decref(value);
          owned.decref();
          owned = inner;
        }
        const result = evaluate(body, inner);
        owned.decref();
        return result;
      }
    }
  }
  return (node) => evaluate(node, null);
}
