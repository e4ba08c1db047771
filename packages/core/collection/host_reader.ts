import { TraverseError } from "../lifetime/errors.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { noteHostFinalizers } from "../lifetime/hooks.ts";
import { outsideScopes } from "../lifetime/scope.ts";
import { describeThrown, reportUnraisable } from "../lifetime/unraisable.ts";
import { layoutOf } from "../objects/internal/field_layout.ts";
import {
  addressOf,
  type GcObject,
  isAlive,
  labelOf,
  objectAt,
  refOn,
  type Value,
} from "../objects/gc_object.ts";
import { checkValue, isAtom, visitCells } from "../objects/internal/value.ts";
import { HOOKS_UNCHECKED, HOST, ONCE_RELEASED } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";

export type OnFault = (error: TraverseError, host: GcObject) => void;

/** Calls the `traverse` of one host after another, and gathers the objects that they report. */
export class HostReader {
  /** The first {@linkcode count} are the targets so far. Growing replaces it. */
  declare targets: Int32Array;
  count = 0;
  readonly #state: HeapState;
  readonly #onFault: OnFault;
  #invalidReference: Error | undefined;

  /**
   * This records an error in place of throwing it, so that a `traverse` cannot catch and hide it.
   */
  readonly #visit = (value: Value): void => {
    try {
      if (isAtom(value)) return;
      const ref = refOn(this.#state, value);
      if (this.count === this.targets.length) this.#grow();
      this.targets[this.count++] = ref;
      // Hooks are checked at the first `decref`, which never came if a host took that reference
      // over.
      if (this.#state.store.hasAny(ref, HOOKS_UNCHECKED)) noteHooks(value as GcObject);
    } catch (error) {
      this.#invalidReference ??= error as Error;
    }
  };

  constructor(state: HeapState, onFault: OnFault, expected: number) {
    this.targets = new Int32Array(expected);
    this.#state = state;
    this.#onFault = onFault;
  }

  /** Adds the host's targets to the list. If its `traverse` fails, it adds none. */
  read(ref: Ref): void {
    const state = this.#state;
    if (state.store.refcount(ref) === 0 || ref === state.objectBeingBuilt) return;
    const host = objectAt(state, ref);
    noteHostFinalizers(state, ref);
    const start = this.count;
    try {
      traverseByHand(state, host, this.#visit);
    } catch (cause) {
      const fault = mayBeUnfinished(state, ref, cause) ? undefined : threw(host, cause);
      return this.#discardReport(host, start, fault);
    }
    if (this.#invalidReference) {
      this.#discardReport(host, start, cannotOwn(host, this.#invalidReference));
    }
  }

  #discardReport(host: GcObject, start: number, fault: TraverseError | undefined): void {
    this.#invalidReference = undefined;
    this.count = start;
    if (fault) this.#onFault(fault, host);
  }

  #grow(): void {
    const targets = new Int32Array(2 * this.count + 8);
    targets.set(this.targets);
    this.targets = targets;
  }
}

/** What an object's `traverse` visits, atoms included. Any failure is a `TraverseError`. */
export function referentsOf(state: HeapState, object: GcObject): Value[] {
  const values: Value[] = [];
  const visit = (value: Value) => void values.push(value);
  const ref = addressOf(object);
  try {
    outsideScopes(state, () => {
      if (!state.store.hasAny(ref, HOST)) return object.traverse(visit);
      visitCells(state, ref, visit);
      traverseByHand(state, object, visit);
    });
  } catch (cause) {
    throw threw(object, cause);
  }
  try {
    for (const value of values) checkValue(state, value);
  } catch (cause) {
    throw cannotOwn(object, cause as Error);
  }
  return values;
}

function noteHooks(object: GcObject): void {
  layoutOf(object.constructor)?.noteHooks(object);
}

/** Visits what the host owns besides its owned fields. */
function traverseByHand(state: HeapState, host: GcObject, visit: (value: Value) => void): void {
  const outer = state.hostBeingRead;
  state.hostBeingRead = host;
  try {
    host.traverse(visit);
  } finally {
    state.hostBeingRead = outer;
  }
}

/** Sends a fault to the unraisable hook, as a collection does. */
export function reportingFaults(state: HeapState): OnFault {
  return (error, host) => {
    const object = isAlive(host) ? host : undefined;
    reportUnraisable(state.heap, { error, source: `traverse() of ${labelOf(host)}`, object });
  };
}

/** A constructor that allocates can start a collection before the host's fields exist. */
function mayBeUnfinished(state: HeapState, host: Ref, cause: unknown): boolean {
  return state.objectBeingBuilt !== 0 && cause instanceof TypeError &&
    !state.store.hasAny(host, ONCE_RELEASED);
}

function threw(host: GcObject, cause: unknown): TraverseError {
  return new TraverseError(
    `traverse() of ${labelOf(host)} threw ${describeThrown(cause)}. ` +
      "It must only pass the object's references to visit()",
    { cause },
  );
}

function cannotOwn(host: GcObject, cause: Error): TraverseError {
  return new TraverseError(
    `traverse() of ${labelOf(host)} reported something that it cannot own: ${cause.message}`,
    { cause },
  );
}
