// Finds the hand-written `traverse` or `clear` that is behind a reference that was never released.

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

/** Watches a heap until it is disposed of. It keeps no object alive. */
export class Omissions implements Disposable {
  readonly #stops: (() => void)[];
  readonly #seen: WeakSet<GcObject>;
  /** A host owns only what was given `incref()`, or was made for it just after its own birth. */
  readonly #mayBeOwned = new WeakSet<GcObject>();
  readonly #leftByClear = new WeakMap<GcObject, string>();
  #newestHost: GcObject | undefined;

  constructor(heap: Heap, older: Iterable<GcObject>) {
    this.#seen = new WeakSet(older);
    this.#stops = [
      watchReferences(heap, (object) => this.#notePin(object)),
      watchClears(heap, (host, clear) => this.#checkClear(host, clear)),
    ];
  }

  /** Why the object has a reference that nothing reports, if a host type seems to be the cause. */
  explain(object: GcObject, hosts: readonly GcObject[]): string | undefined {
    const left = this.#leftByClear.get(object);
    if (left || !this.#mayBeOwned.has(object)) return left;
    for (const host of hosts) {
      const fields = fieldNames(host).get(object) ?? [];
      const visits = referentsOf(host).filter((each) => each === object).length;
      if (fields.length <= visits) continue;
      return `traverse() of ${typeNameOf(host)} leaves out its field '${fields.at(-1)}'`;
    }
    // A private field cannot be seen, but the cycle that it closes can.
    const inCycle = firstHostReachedBy(object);
    return inCycle &&
      `if a private field of ${typeNameOf(inCycle)} holds it, traverse() leaves that field out`;
  }

  [Symbol.dispose](): void {
    for (const stop of this.#stops) stop();
  }

  #notePin(object: GcObject): void {
    const isBirth = !this.#seen.has(object);
    this.#seen.add(object);
    // Until it is first released or stored, its constructor is most likely still running.
    const isBuilding = this.#newestHost?.refcount === 1 && pinsOf(this.#newestHost) === 1;
    if (!isBirth || (isBuilding && !isHandWritten(object))) this.#mayBeOwned.add(object);
    if (isBirth && isHandWritten(object)) this.#newestHost = object;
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
      const omitters = visited.includes(object) ? "clear()" : "traverse() and clear()";
      const verb = visited.includes(object) ? "leaves" : "leave";
      this.#leftByClear.set(object, `${omitters} of ${typeNameOf(host)} ${verb} out ${field}`);
    }
  }
}

/** A faulty `traverse` is for the collector to report. */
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
