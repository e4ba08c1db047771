import { HeapError } from "../lifetime/errors.ts";
import type { HeapState, Scope } from "../lifetime/heap_state.ts";
import { isThenable } from "../lifetime/hooks.ts";
import { closeScope, holdIn } from "../lifetime/scope.ts";
import { reportUnraisable } from "../lifetime/unraisable.ts";
import { GcObject, refOn, type Value } from "./gc_object.ts";
import { isAtom } from "./internal/value.ts";

/**
 * Hands one of the caller's references to a scope, which releases it when it ends. It returns the
 * value, which may be an atom.
 */
export type Own = <T extends Value>(value: T) => T;

/** What `heap.scope` does. */
export function runScope<T>(state: HeapState, body: (own: Own) => T): T {
  checkBody(body);
  const outer = state.scope;
  const scope = state.scope = { held: [], isOpen: true };
  try {
    const result = body((value) => own(state, scope, value));
    if (result instanceof GcObject || !isThenable(result)) return result;
    throw refusePromise(state, result);
  } finally {
    state.scope = outer;
    closeScope(state, scope);
  }
}

function own<T extends Value>(state: HeapState, scope: Scope, value: T): T {
  if (!scope.isOpen) {
    throw new HeapError("own() was called after its scope had ended. Open another with scope()");
  }
  if (isAtom(value)) return value;
  holdIn(state, scope, refOn(state, value));
  value.decref();
  return value;
}

function checkBody(body: unknown): void {
  if (typeof body !== "function") throw new TypeError("scope() takes a function: (own) => ...");
  // Only async functions and generators have a tag.
  const tag = (body as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  if (tag !== undefined) throw outlivesScope(tag.includes("Gen") ? "a generator" : "a promise");
}

/** The promise's code still runs and nobody awaits it, so its error goes to the unraisable hook. */
function refusePromise({ heap }: HeapState, promise: PromiseLike<unknown>): TypeError {
  const source = "the promise that a scope's function returned";
  Promise.resolve(promise).catch((error) =>
    reportUnraisable(heap, { error, source, object: undefined })
  );
  return outlivesScope("a promise");
}

function outlivesScope(result: string): TypeError {
  return new TypeError(
    `a scope's function must not be async or return ${result}: the scope ends when the function ` +
      "returns, before the rest has run. Use a scope for each synchronous step, and incref() " +
      "what must last between them",
  );
}
