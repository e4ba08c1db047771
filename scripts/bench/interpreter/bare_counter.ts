// The least that counting references can cost in JS: one class, with its count and references in
// fields, entered in an array of handles. It checks nothing, and never frees a cycle.

import type { Value } from "@pygc/gc-api";
import type { Model } from "./counted.ts";
import type { Lambda } from "./program.ts";

/** Every live object, at its address. */
export type Handles = (object | null)[];

class Cell {
  count = 1;
  readonly address: number;

  constructor(
    readonly table: { readonly handles: Handles; readonly free: number[] },
    readonly label: string | Lambda | null,
    public first: Value | Cell,
    readonly second: Value | Cell,
  ) {
    incref(first);
    incref(second);
    this.address = table.free.pop() ?? table.handles.length;
    table.handles[this.address] = this;
  }

  decref(): void {
    if (--this.count > 0) return;
    this.table.handles[this.address] = null;
    this.table.free.push(this.address);
    decref(this.first);
    decref(this.second);
  }
}

function incref(value: Value | Cell): Value | Cell {
  if (value instanceof Cell) value.count++;
  return value;
}

function decref(value: Value | Cell): void {
  if (value instanceof Cell) value.decref();
}

export function bareCounter(handles: Handles): Model<Cell> {
  const table = { handles, free: [] };
  return {
    incref,
    decref,
    scope: (name, value, parent) => new Cell(table, name, value, parent),
    assign(scope, value) {
      const old = scope.first;
      scope.first = incref(value);
      decref(old);
    },
    lookUp(scope, name) {
      while (scope.label !== name) scope = scope.second as Cell;
      return scope.first;
    },
    closure: (lambda, scope) => new Cell(table, lambda, scope, null),
    lambdaOf: (closure) => closure.label as Lambda,
    scopeOf: (closure) => closure.first as Cell | null,
    pair: (head, tail) => new Cell(table, null, head, tail),
    head: (pair) => pair.first,
    tail: (pair) => pair.second,
  };
}
