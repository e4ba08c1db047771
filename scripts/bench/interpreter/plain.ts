// The interpreter as one would write it with no heap: plain objects, and nothing counted.

import type { Expression, Lambda } from "./program.ts";

class Scope {
  constructor(readonly name: string, public value: unknown, readonly parent: Scope | null) {}
}

class Closure {
  constructor(readonly lambda: Lambda, readonly scope: Scope | null) {}
}

class Pair {
  constructor(readonly head: unknown, readonly tail: unknown) {}
}

export function evaluatePlain(node: Expression, scope: Scope | null = null): unknown {
  switch (node.kind) {
    case "constant":
      return node.value;
    case "variable":
      while (scope!.name !== node.name) scope = scope!.parent;
      return scope!.value;
    case "add":
      return (evaluatePlain(node.left, scope) as number) +
        (evaluatePlain(node.right, scope) as number);
    case "if":
      return evaluatePlain(evaluatePlain(node.test, scope) ? node.yes : node.no, scope);
    case "pair":
      return new Pair(evaluatePlain(node.left, scope), evaluatePlain(node.right, scope));
    case "head":
      return (evaluatePlain(node.pair, scope) as Pair).head;
    case "tail":
      return (evaluatePlain(node.pair, scope) as Pair).tail;
    case "lambda":
      return new Closure(node, scope);
    case "let": {
      const inner = new Scope(node.name, null, scope);
      inner.value = evaluatePlain(node.value, inner);
      return evaluatePlain(node.body, inner);
    }
    case "call": {
      const closure = evaluatePlain(node.callee, scope) as Closure;
      const { parameters, body } = closure.lambda;
      let inner = closure.scope;
      for (let i = 0; i < parameters.length; i++) {
        inner = new Scope(parameters[i]!, evaluatePlain(node.values[i]!, scope), inner);
      }
      return evaluatePlain(body, inner);
    }
  }
}
