import { GcObject, liveRef, type Value } from "./gc_object.ts";

/** Takes a reference to a value that may be an atom, and returns the value. */
export function incref<T extends Value>(value: T): T {
  if (value instanceof GcObject) value.incref();
  return value;
}

/** Releases a reference to a value that may be an atom. */
export function decref(value: Value): void {
  if (value instanceof GcObject) value.decref();
}

/** Throws a `UseAfterFreeError` if the object has been freed. It is for a host type's methods. */
export function assertAlive(object: GcObject): void {
  liveRef(object);
}
