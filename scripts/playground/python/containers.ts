// These functions read and change lists, tuples, dicts and sets. They borrow their arguments.

import { Dict, HeapSet, List, Tuple, type Value } from "@pygc/gc-api";
import type { Budget } from "./budget.ts";
import { PythonError, Unsupported } from "./errors.ts";
import { repr, typeNameOf } from "./repr.ts";

type Container = List | Tuple | Dict | HeapSet;

export function isContainer(value: Value): value is Container {
  return value instanceof List || value instanceof Tuple || value instanceof Dict ||
    value instanceof HeapSet;
}

export function lengthOf(value: Value): bigint {
  if (typeof value === "string") return BigInt([...value].length);
  if (isContainer(value)) return BigInt(value.size);
  throw new PythonError("TypeError", `object of type '${typeNameOf(value)}' has no len()`);
}

/** Returns the item, borrowed. */
export function getItem(container: Value, key: Value, budget: Budget): Value {
  if (container instanceof List || container instanceof Tuple) {
    return container.get(indexIn(container, key, "index"));
  }
  if (container instanceof Dict) return container.get(presentKey(container, key, budget));
  if (typeof container === "string") throw new Unsupported("indexing a string");
  throw typeError(container, "is not subscriptable");
}

export function setItem(container: Value, key: Value, value: Value): void {
  if (container instanceof List) container.set(indexIn(container, key, "assignment index"), value);
  else if (container instanceof Dict) container.set(key, value);
  else throw typeError(container, "does not support item assignment");
}

export function deleteItem(container: Value, key: Value, budget: Budget): void {
  if (container instanceof List) container.delete(indexIn(container, key, "assignment index"));
  else if (container instanceof Dict) container.delete(presentKey(container, key, budget));
  else throw typeError(container, "doesn't support item deletion");
}

export function deleteAllItems(container: Value): void {
  if (container instanceof List) container.clear();
  else throw new Unsupported("del with [:] on anything but a list");
}

/** Calls a method of a built-in type. The caller owns the result. */
export function callMethod(receiver: Value, name: string, args: readonly Value[]): Value {
  const call = `${name}/${args.length}`;
  if (receiver instanceof List && (call === "pop/0" || call === "pop/1")) {
    if (receiver.size === 0) throw new PythonError("IndexError", "pop from empty list");
    return receiver.pop(indexIn(receiver, args.length > 0 ? args[0] : -1n, "index"));
  }
  if (receiver instanceof List && call === "append/1") receiver.append(args[0]);
  else if (receiver instanceof HeapSet && call === "add/1") receiver.add(args[0]);
  else if (isContainer(receiver) && !(receiver instanceof Tuple) && call === "clear/0") {
    receiver.clear();
  } else {
    throw new Unsupported(
      `this call of ${typeNameOf(receiver)}.${name}. There are list.append(item), list.pop(), ` +
        "set.add(item) and clear()",
    );
  }
  return null;
}

export function typeError(value: Value, complaint: string): PythonError {
  return new PythonError("TypeError", `'${typeNameOf(value)}' object ${complaint}`);
}

function indexIn(sequence: List | Tuple, key: Value, role: string): number {
  const { typeName, size } = sequence;
  if (typeof key !== "bigint" && typeof key !== "boolean") {
    const detail = `${typeName} indices must be integers or slices, not ${typeNameOf(key)}`;
    throw new PythonError("TypeError", detail);
  }
  const index = Number(key);
  if (index >= -size && index < size) return index;
  throw new PythonError("IndexError", `${typeName} ${role} out of range`);
}

function presentKey(dict: Dict, key: Value, budget: Budget): Value {
  if (dict.has(key)) return key;
  throw new PythonError("KeyError", repr(key, budget));
}
