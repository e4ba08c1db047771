import { registerNewObject } from "../../lifetime/tracking.ts";
import type { Handle } from "../../lifetime/handle.ts";
import type { HeapState } from "../../lifetime/heap_state.ts";
import * as Flag from "../../storage/flags.ts";
import type { Ref } from "../../storage/headers.ts";

const { HOST, NO_GC_SUPPORT, SLOTTED } = Flag;

type Class = { readonly prototype: object };

/** The static member of a class that has owned fields. */
export const FIELDS: unique symbol = Symbol("owned fields");

/** What an object needs to know of its class's owned fields. */
export interface Fields {
  readonly names: readonly string[];
  flagsFor(type: Class, state: HeapState): number;
  /** Brings the object's flags up to date, and returns any mistake in its class. */
  inspect(object: Handle): Error | undefined;
}

export function fieldsOf(type: object): Fields | undefined {
  return (type as { [FIELDS]?: Fields })[FIELDS];
}

export function allocateHost(state: HeapState, host: Handle, type: Class, isSeen: boolean): Ref {
  const fields = fieldsOf(type);
  const flags = (fields ? fields.flagsFor(type, state) : HOST) | (isSeen ? 0 : NO_GC_SUPPORT);
  return state.store.allocate(host, flags, fields ? fields.names.length : 0);
}

export function registerHost(state: HeapState, ref: Ref): void {
  const flags = state.store.flags(ref);
  if (flags & HOST) state.hostObjects++;
  if ((flags & NO_GC_SUPPORT) === 0) registerNewObject(state, ref, true);
  else if (flags & SLOTTED) state.untrackedFieldOwners++;
}
