import type { Value } from "./gc_object.ts";

/** How a dict or a set compares its keys, atoms included. Both may throw, or change it. */
export interface KeyOptions<K = Value> {
  /** Python's `__hash__`. Equal keys have the same hash, and a stored key's does not change. */
  hash(key: K): number | bigint | string;
  /** Python's `__eq__`. It is not called for a key and itself, nor for keys whose hashes differ. */
  equals(stored: K, key: K): boolean;
}
