// This table tells in which order each version of CPython releases the values that an instruction
// has used. The order shows when two temporary objects die together, as in `f(Node(), Node())`.

import type { ProfileName } from "@pygc/gc-api";

export type Order = "first to last" | "last to first";

export interface ReleaseOrder {
  /** A call releases its arguments in this order. */
  readonly arguments: Order;
  /** An operator or a subscript releases its operands in this order. */
  readonly operands: Order;
}

const UNTIL_3_10: ReleaseOrder = { arguments: "last to first", operands: "first to last" };
const FROM_3_11: ReleaseOrder = { arguments: "first to last", operands: "first to last" };
const FROM_3_14: ReleaseOrder = { arguments: "last to first", operands: "last to first" };

export const RELEASE_ORDERS: Readonly<Record<ProfileName, ReleaseOrder>> = {
  "2.2": UNTIL_3_10,
  "2.7": UNTIL_3_10,
  "3.8": UNTIL_3_10,
  "3.9": UNTIL_3_10,
  "3.10": UNTIL_3_10,
  "3.11": FROM_3_11,
  "3.12": FROM_3_11,
  "3.13": FROM_3_11,
  "3.13-generational": FROM_3_11,
  "3.14": FROM_3_14,
  "3.14-generational": FROM_3_14,
  "3.15": FROM_3_14,
};
