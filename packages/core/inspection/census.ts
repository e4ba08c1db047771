import { referentsOf } from "../collection/host_reader.ts";
import { stateOf } from "../lifetime/heap_state.ts";
import { finalizerFlags } from "../lifetime/hooks.ts";
import { byteAddress } from "../lifetime/labels.ts";
import { outsideScopes } from "../lifetime/scope.ts";
import {
  addressOf,
  type GcObject,
  isAlive,
  objectAt,
  ownerOf,
  type Value,
} from "../objects/gc_object.ts";
import { FINALIZER, HOST, LEGACY_FINALIZER } from "../storage/flags.ts";
import type { Space } from "../storage/spaces.ts";

type Heap = GcObject["heap"];

/** A header, a handle and the handle's entry, on a 64-bit V8. */
const BYTES_PER_OBJECT = 88;
const BYTES_PER_CELL = 4;

/** What the heap knows of one object. */
export interface CensusEntry {
  /** The object, borrowed. */
  readonly object: GcObject;
  /** As in its label. */
  readonly address: number;
  /** 0 if it is not tracked. */
  readonly space: Space;
  /** An estimate, without a host object's own fields. */
  readonly bytes: number;
  /** The references that the program and host objects own. */
  readonly pins: number;
  /** Whether it has a finalizer. */
  readonly hasFinalizer: boolean;
  /** Whether it makes a cycle uncollectable. */
  readonly hasLegacyFinalizer: boolean;
}

/** Every live object, tracked or not. It changes nothing and runs no hook. */
export function census(heap: Heap): CensusEntry[] {
  const state = stateOf(heap);
  const { store } = state;
  return store.all().filter((ref) => isAlive(objectAt(state, ref))).map((ref) => {
    const object = objectAt(state, ref);
    const flags = store.flags(ref) |
      (store.hasAny(ref, HOST) ? finalizerFlags(state, object as object) : 0);
    return {
      object,
      address: byteAddress(ref),
      space: store.spaceOf(ref),
      bytes: BYTES_PER_OBJECT + BYTES_PER_CELL * store.length(ref),
      pins: store.pins(ref),
      hasFinalizer: (flags & FINALIZER) !== 0,
      hasLegacyFinalizer: (flags & LEGACY_FINALIZER) !== 0,
    };
  });
}

/** What an object's `traverse` reports, even if it is not tracked. A fault is a `TraverseError`. */
export function checkedReferents(heap: Heap, object: GcObject): Value[] {
  return referentsOf(stateOf(heap), object);
}

/** Runs a tool so that what it reads is not kept by a scope that the program has open. */
export function unscoped<T>(heap: Heap, tool: () => T): T {
  return outsideScopes(stateOf(heap), tool);
}

/** Calls `watcher` whenever the program gains a reference. Returns a function that stops this. */
export function watchReferences(heap: Heap, watcher: (object: GcObject) => void): () => void {
  const state = stateOf(heap);
  const outer = state.onPin;
  state.onPin = (object) => (outer?.(object), watcher(object as GcObject));
  return () => void (state.onPin = outer);
}

/** Wraps each call of a host's `clear` in `watcher`. Returns a function that stops this. */
export function watchClears(
  heap: Heap,
  watcher: (host: GcObject, clear: () => void) => void,
): () => void {
  const state = stateOf(heap);
  const outer = state.aroundClear;
  state.aroundClear = (host, clear) =>
    watcher(host as GcObject, outer ? () => outer(host, clear) : clear);
  return () => void (state.aroundClear = outer);
}

/** The references that the program and hand-written hosts own: 0 once it is freed. */
export function pinsOf(object: GcObject): number {
  return isAlive(object) ? ownerOf(object).store.pins(addressOf(object)) : 0;
}

/** Whether it is a live object with a `traverse` or `clear` of the user's. */
export function isHandWritten(object: GcObject): boolean {
  return isAlive(object) && ownerOf(object).store.hasAny(addressOf(object), HOST);
}
