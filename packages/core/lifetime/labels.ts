import type { Ref } from "../storage/headers.ts";
import type { Handle } from "./handle.ts";
import type { HeapState } from "./heap_state.ts";

export function byteAddress(ref: Ref): number {
  return ref * Int32Array.BYTES_PER_ELEMENT;
}

/** An address as debug output shows it. */
export function hex(ref: Ref): string {
  return `0x${byteAddress(ref).toString(16)}`;
}

/** `typeName` may be the user's getter, and an error message must not fail because of it. */
export function typeNameOf(object: Handle): string {
  try {
    return String(object.typeName);
  } catch {
    return "object";
  }
}

/** Such as `<list 0x400>`. */
export function label(object: Handle, ref: Ref): string {
  return `<${typeNameOf(object)} ${hex(ref)}>`;
}

export function labelAt(state: HeapState, ref: Ref): string {
  return label(state.store.handle(ref), ref);
}
