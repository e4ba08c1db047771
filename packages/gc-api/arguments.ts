// CPython's checks of arguments, for callers that no compiler has checked.

import { GcObject } from "@pygc/core";
import { OverflowError } from "./errors.ts";

export function checkArity(name: string, given: number, least: number, most: number): void {
  if (given >= least && given <= most) return;
  const count = least === most
    ? `${most || "no"}`
    : least
    ? `${least} to ${most}`
    : `at most ${most}`;
  throw new TypeError(`${name}() takes ${count} argument${most === 1 ? "" : "s"} (${given} given)`);
}

/** A signed integer of `bits` bits. As in Python, a boolean is one. */
export function toInteger(value: unknown, bits: 32 | 64 = 32): number {
  const isInteger = Number.isInteger(value) || typeof value === "bigint" ||
    typeof value === "boolean";
  if (!isInteger) {
    throw new TypeError(`'${pythonTypeOf(value)}' object cannot be interpreted as an integer`);
  }
  const integer = BigInt(value as number | bigint | boolean);
  if (BigInt.asIntN(bits, integer) !== integer) {
    throw new OverflowError(`${integer} does not fit in a ${bits}-bit integer`);
  }
  return Number(integer);
}

function pythonTypeOf(value: unknown): string {
  if (value === null || value === undefined) return "NoneType";
  if (value instanceof GcObject) return value.typeName;
  if (typeof value === "number") return "float";
  return typeof value === "string" ? "str" : typeof value;
}
