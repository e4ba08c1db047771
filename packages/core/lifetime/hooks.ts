// Every call from the heap into a finalizer, a weakref callback, `clear` or `dispose`. None throws.
// The caller holds a reference to the object for the length of the call.

import { CLEARED, DISPOSES, FINALIZER, LEGACY_FINALIZER } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { DISPOSE, type Disposer, type Finalizers, type Handle } from "./handle.ts";
import type { HeapState } from "./heap_state.ts";
import { labelAt } from "./labels.ts";
import { reportUnraisable } from "./unraisable.ts";
import type { WeakLink } from "./weak_table.ts";

/** The flags for an object that has these methods. */
export function finalizerFlags(
  state: HeapState,
  { finalize, legacyFinalize }: Partial<Record<keyof Finalizers, unknown>>,
): number {
  const modern = state.rules.finalizersAreLegacy ? LEGACY_FINALIZER : FINALIZER;
  return (finalize ? modern : 0) | (legacyFinalize ? LEGACY_FINALIZER : 0);
}

/** Sets a host's finalizer flags. This is done late, since a class field is set after `super()`. */
export function noteHostFinalizers(state: HeapState, ref: Ref): void {
  const { finalize, legacyFinalize } = state.store.handle(ref) as Finalizers;
  if (finalize === undefined && legacyFinalize === undefined) return;
  state.store.setFlags(ref, finalizerFlags(state, { finalize, legacyFinalize }));
}

export function callFinalizer(state: HeapState, ref: Ref): void {
  state.hookCalls++;
  try {
    (state.store.handle(ref) as Finalizers).finalize?.();
  } catch (error) {
    reportHookError(state, ref, "the finalizer", error);
  }
}

export function callLegacyFinalizer(state: HeapState, ref: Ref): void {
  if (state.rules.finalizersAreLegacy) callFinalizer(state, ref);
  try {
    (state.store.handle(ref) as Finalizers).legacyFinalize?.();
  } catch (error) {
    reportHookError(state, ref, "the legacy finalizer", error);
  }
}

export function callWeakrefCallback(state: HeapState, { weakref, callback }: WeakLink): void {
  state.hookCalls++;
  try {
    callback?.(state.store.handle(weakref));
  } catch (error) {
    reportHookError(state, weakref, "the callback", error);
  }
}

/** Returns false if `clear` threw. */
export function callHostClear(state: HeapState, ref: Ref): boolean {
  if (state.store.hasAny(ref, CLEARED)) return true;
  state.store.setFlags(ref, CLEARED);
  try {
    const host = state.store.handle(ref);
    if (state.aroundClear) state.aroundClear(host, clearerOf(host));
    else host.clear();
    return true;
  } catch (error) {
    reportHookError(state, ref, "clear()", error);
    return false;
  }
}

/** This is a separate function because one that contains a closure allocates at every call. */
function clearerOf(host: Handle): () => void {
  return () => host.clear();
}

/**
 * Calls a box's `dispose`, unless that has been done. If it is asynchronous, this returns a promise
 * that never rejects, and the caller must hold the box until that resolves.
 */
export function callDispose(state: HeapState, ref: Ref): Promise<void> | undefined {
  if (!state.store.hasAny(ref, DISPOSES)) return undefined;
  state.store.clearFlags(ref, DISPOSES);
  try {
    const result = (state.store.handle(ref) as Disposer)[DISPOSE]();
    if (isThenable(result)) return reportingRejection(state, ref, result);
  } catch (error) {
    reportHookError(state, ref, "dispose()", error);
  }
  return undefined;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function";
}

function reportingRejection(
  state: HeapState,
  ref: Ref,
  result: PromiseLike<unknown>,
): Promise<void> {
  const report = (error: unknown) => reportHookError(state, ref, "dispose()", error);
  return Promise.resolve(result).then(() => {}, report);
}

function reportHookError(state: HeapState, ref: Ref, hook: string, error: unknown): void {
  const object = state.store.refcount(ref) > 0 ? state.store.handle(ref) : undefined;
  reportUnraisable(state.heap, { error, source: `${hook} of ${labelAt(state, ref)}`, object });
}
