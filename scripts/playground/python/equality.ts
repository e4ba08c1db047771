// These functions compare and hash values, as Python does.

import {
  Dict,
  GcObject,
  HeapSet,
  type KeyOptions,
  List,
  Tuple,
  type Value,
  Weakref,
} from "@pygc/gc-api";
import type { Budget } from "./budget.ts";
import { PythonError } from "./errors.ts";

export function isNumber(value: Value): value is bigint | number | boolean {
  return ["bigint", "number", "boolean"].includes(typeof value);
}

export function equals(a: Value, b: Value, budget: Budget): boolean {
  budget.spend(1);
  if (a === b) return true;
  // These comparisons are exact between a bigint and a number, so 1 equals 1.0 and True.
  if (isNumber(a) && isNumber(b)) return a <= b && a >= b;
  if (a instanceof Weakref && b instanceof Weakref) {
    return a.deref() !== undefined && a.deref() === b.deref();
  }
  return budget.nested((): boolean => {
    if (a instanceof List && b instanceof List || a instanceof Tuple && b instanceof Tuple) {
      return a.size === b.size && [...a].every((item, i) => equals(item, b.get(i), budget));
    }
    if (a instanceof HeapSet && b instanceof HeapSet) {
      return a.size === b.size && [...a].every((item) => b.has(item));
    }
    return a instanceof Dict && b instanceof Dict && a.size === b.size &&
      a.entries().every(([key, item]) => b.has(key) && equals(item, b.get(key), budget));
  });
}

/** Returns the options that make a dict or a set compare its keys as Python does. */
export function pythonKeys(budget: Budget): KeyOptions {
  const hash = (key: Value): string => {
    budget.spend(1);
    if (key instanceof List || key instanceof Dict || key instanceof HeapSet) {
      throw new PythonError("TypeError", `unhashable type: '${key.typeName}'`);
    }
    if (key instanceof Tuple) return budget.nested(() => Array.from(key, hash).join());
    // Weakrefs to one target are equal, and their hash must not change when the target dies.
    if (key instanceof Weakref) return "weakref";
    if (key instanceof GcObject) return String(key);
    return isNumber(key) ? String(Number(key)) : String(key).slice(0, 100);
  };
  return { hash, equals: (a, b) => equals(a, b, budget) };
}
