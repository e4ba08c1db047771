// These functions turn values into text, as Python 3 does.

import { Dict, GcObject, HeapSet, List, Tuple, type Value, Weakref } from "@pygc/gc-api";
import type { Budget } from "./budget.ts";

const ATOM_TYPES: Readonly<Record<string, string>> = {
  bigint: "int",
  number: "float",
  string: "str",
  boolean: "bool",
  symbol: "object",
};
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

export function typeNameOf(value: Value): string {
  return value instanceof GcObject ? value.typeName : ATOM_TYPES[typeof value] ?? "NoneType";
}

export function str(value: Value, budget: Budget): string {
  if (typeof value !== "string") return repr(value, budget);
  budget.spend(value.length);
  return value;
}

/** `enclosing` lists the containers that are being printed, so that a cycle prints as `[...]`. */
export function repr(value: Value, budget: Budget, enclosing: readonly GcObject[] = []): string {
  if (!(value instanceof GcObject)) {
    const text = reprOfAtom(value);
    budget.spend(text.length);
    return text;
  }
  budget.spend(1);
  const inner = (item: Value): string => repr(item, budget, [...enclosing, value]);
  const join = <T>(items: Iterable<T>, each: (item: T) => string): string =>
    enclosing.includes(value) ? "..." : budget.nested(() => Array.from(items, each).join(", "));
  if (value instanceof List) return `[${join(value, inner)}]`;
  if (value instanceof Tuple) {
    return `(${join(value, inner)}${value.size === 1 && !enclosing.includes(value) ? "," : ""})`;
  }
  if (value instanceof HeapSet) return value.size > 0 ? `{${join(value, inner)}}` : "set()";
  if (value instanceof Dict) {
    return `{${join(value.entries(), ([key, item]) => `${inner(key)}: ${inner(item)}`)}}`;
  }
  if (value instanceof Weakref) {
    const target: GcObject | undefined = value.deref();
    const state = target ? `to '${target.typeName}' at ${addressOf(target)}` : "dead";
    return `<weakref at ${addressOf(value)}; ${state}>`;
  }
  return `<__main__.${value.typeName} object at ${addressOf(value)}>`;
}

function addressOf(object: GcObject): string {
  return /(0x\w+)>$/.exec(String(object))![1]!;
}

function reprOfAtom(value: Exclude<Value, GcObject>): string {
  switch (typeof value) {
    case "boolean":
      return value ? "True" : "False";
    case "bigint":
      return String(value);
    case "number":
      return reprOfFloat(value);
    case "symbol":
      return value.description!;
    case "string": {
      const quote = value.includes("'") && !value.includes('"') ? '"' : "'";
      const escaped = value.replace(/[\\\n\r\t]/g, (each) => ESCAPES[each] ?? "\\\\");
      return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
    }
    default:
      return "None";
  }
}

function reprOfFloat(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "inf").toLowerCase();
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size >= 1e16 || size < 1e-4) return value.toExponential().replace(/(?<=e.)\d$/, "0$&");
  return Number.isInteger(value) ? `${value}.0` : String(value);
}
