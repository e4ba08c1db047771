import type { HeapState } from "./heap_state.ts";
import type { Ref } from "./storage/store.ts";

export function byteAddress(ref: Ref): number {
  return ref * Int32Array.BYTES_PER_ELEMENT;
}

/** An address as debug output shows it. */
export function hex(ref: Ref): string {
  return `0x${byteAddress(ref).toString(16)}`;
}

/** Such as `<list 0x400>`. */
export function label(typeName: string, ref: Ref): string {
  return `<${typeName} ${hex(ref)}>`;
}

export function labelAt(state: HeapState, ref: Ref): string {
  return label(state.store.handle(ref).typeName, ref);
}
