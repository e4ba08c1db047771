// These functions apply Python's binary operators. Each result is an atom.

import { Dict, HeapSet, List, Tuple, type Value } from "@pygc/gc-api";
import type { Budget } from "./budget.ts";
import { equals, isNumber } from "./equality.ts";
import { PythonError, Unsupported } from "./errors.ts";
import { typeNameOf } from "./repr.ts";
import type { Constant, Operator } from "./syntax.ts";

export function operate(operator: Operator, a: Value, b: Value, budget: Budget): Constant {
  switch (operator) {
    case "==":
    case "!=":
      return equals(a, b, budget) === (operator === "==");
    case "is":
    case "is not":
      if (a === b && ["bigint", "number", "string"].includes(typeof a)) {
        throw new Unsupported("is between equal numbers or strings, which CPython may share");
      }
      return (a === b) === (operator === "is");
    case "in":
    case "not in":
      return contains(b, a, budget) === (operator === "in");
  }
  if (typeof a === "string" && typeof b === "string" && operator === "+") {
    budget.spend(a.length + b.length);
    return a + b;
  }
  const result = isNumber(a) && isNumber(b) ? calculate(operator, a, b) : undefined;
  if (result === undefined) {
    throw new Unsupported(`${operator} between ${typeNameOf(a)} and ${typeNameOf(b)}`);
  }
  if (typeof result === "bigint" && BigInt.asIntN(64, result) !== result) {
    throw new Unsupported("arithmetic on integers of more than 64 bits");
  }
  return result;
}

function calculate(
  operator: Operator,
  a: bigint | number | boolean,
  b: bigint | number | boolean,
): Constant | undefined {
  const isFloat = typeof a === "number" || typeof b === "number";
  switch (operator) {
    case "<":
      return a < b;
    case "<=":
      return a <= b;
    case ">":
      return a > b;
    case ">=":
      return a >= b;
    case "+":
      return isFloat ? Number(a) + Number(b) : BigInt(a) + BigInt(b);
    case "-":
      return isFloat ? Number(a) - Number(b) : BigInt(a) - BigInt(b);
    case "*":
      return isFloat ? Number(a) * Number(b) : BigInt(a) * BigInt(b);
    default:
      return typeof a === "bigint" && typeof b === "bigint" ? a | b : undefined;
  }
}

function contains(container: Value, item: Value, budget: Budget): boolean {
  if (container instanceof Dict || container instanceof HeapSet) return container.has(item);
  if (container instanceof List || container instanceof Tuple) {
    budget.spend(container.size);
    return [...container].some((each) => equals(each, item, budget));
  }
  if (typeof container === "string") throw new Unsupported("searching a string");
  throw new PythonError("TypeError", `argument of type '${typeNameOf(container)}' is not iterable`);
}
