// Traces a leaked reference to a hand-written `traverse` or `clear` that omits a field. These are
// the equivalents of a C extension's `tp_traverse` and `tp_clear`.

import {
  checkedReferents,
  isHandWritten,
  pinsOf,
  typeNameOf,
  watchClears,
  watchReferences,
} from "@pygc/core/internal";
import { GcObject, type Heap, type Value } from "@pygc/gc-api";
import { fieldNames } from "./snapshot/host_fields.ts";

/** Watches a heap's references and `clear` calls until disposed. It keeps no object alive. */
export class OmittedFieldDetector implements Disposable {
  readonly #stops: (() => void)[];
  readonly #seen: WeakSet<GcObject>;
  /**
   * The objects that a host's field could own: those that had `incref()` called on them, and those
   * allocated by a host's constructor.
   */
  readonly #mayBeOwned = new WeakSet<GcObject>();
  readonly #leftByClear = new WeakMap<GcObject, string>();
  #newestHost: GcObject | undefined;

  constructor(heap: Heap, existing: Iterable<GcObject>) {
    this.#seen = new WeakSet(existing);
    this.#stops = [
      watchReferences(heap, (object) => this.#noteReference(object)),
      watchClears(heap, (host, clear) => this.#checkClear(host, clear)),
    ];
  }

  /** Describes the omitted field that explains the object's leaked reference, if there is one. */
  explain(object: GcObject, hosts: readonly GcObject[]): string | undefined {
    const left = this.#leftByClear.get(object);
    if (left || !this.#mayBeOwned.has(object)) return left;
    for (const host of hosts) {
      const fields = fieldNames(host).get(object) ?? [];
      const visits = referentsOf(host).filter((each) => each === object).length;
      if (fields.length <= visits) continue;
      return `traverse() of ${typeNameOf(host)} leaves out its field '${fields.at(-1)}'`;
    }
    // Private fields cannot be inspected, so suspect a host that may form a cycle with the object.
    const inCycle = firstHostReachedBy(object);
    return inCycle &&
      `if a private field of ${typeNameOf(inCycle)} holds it, traverse() leaves that field out`;
  }

  [Symbol.dispose](): void {
    for (const stop of this.#stops) stop();
  }

  #noteReference(object: GcObject): void {
    const isAllocation = !this.#seen.has(object);
    this.#seen.add(object);
    // A host that has not yet been stored or released is most likely still in its constructor.
    const isInConstructor = this.#newestHost?.refcount === 1 && pinsOf(this.#newestHost) === 1;
    if (!isAllocation || (isInConstructor && !isHandWritten(object))) this.#mayBeOwned.add(object);
    if (isAllocation && isHandWritten(object)) this.#newestHost = object;
  }

  #checkClear(host: GcObject, clear: () => void): void {
    const names = fieldNames(host);
    const visited = referentsOf(host).filter((each) => each instanceof GcObject);
    const suspects = [...visited, ...[...names.keys()].filter((it) => this.#mayBeOwned.has(it))];
    const before = new Map(suspects.map((object) => [object, pinsOf(object)]));
    clear();
    for (const [object, pins] of before) {
      if (pins === 0 || pinsOf(object) < pins) continue;
      const field = names.has(object) ? `its field '${names.get(object)![0]}'` : "a field";
      const [methods, verb] = visited.includes(object)
        ? ["clear()", "leaves"]
        : ["traverse() and clear()", "leave"];
      this.#leftByClear.set(object, `${methods} of ${typeNameOf(host)} ${verb} out ${field}`);
    }
  }
}

/** Ignores an error from `traverse`, which the collector reports itself. */
function referentsOf(object: GcObject): Value[] {
  try {
    return checkedReferents(object.heap, object);
  } catch {
    return [];
  }
}

function firstHostReachedBy(object: GcObject): GcObject | undefined {
  const reached = new Set([object]);
  for (const each of reached) {
    if (each !== object && isHandWritten(each)) return each;
    for (const value of referentsOf(each)) if (value instanceof GcObject) reached.add(value);
  }
  return isHandWritten(object) ? object : undefined;
}
