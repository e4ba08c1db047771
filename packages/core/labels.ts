import type { HeapState } from "./heap_state.ts";
import type { Ref } from "./storage/store.ts";

/** An address in bytes, as debug output shows it. */
export function hex(ref: Ref): string {
  return `0x${(ref * 4).toString(16)}`;
}

/** Such as `<list 0x400>`. */
export function label(typeName: string, ref: Ref): string {
  return `<${typeName} ${hex(ref)}>`;
}

export function labelAt(state: HeapState, ref: Ref): string {
  return label(state.store.handle(ref).typeName, ref);
}
