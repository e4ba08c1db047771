// A host's `traverse` is the user's code, and may do anything. So it is never called during an
// analysis: each host is read beforehand, into cells that are then scanned like any others.
// Wherever a report is in doubt the edge is left out, which can only keep objects alive.

import { TraverseError } from "./errors.ts";
import type { HeapState } from "./heap_state.ts";
import { noteHostFinalizers } from "./hooks.ts";
import { labelAt } from "./labels.ts";
import { addressOf, type GcObject, isAlive, labelOf } from "./objects/gc_object.ts";
import { checkValue, type Value } from "./objects/value.ts";
import { ONCE_RELEASED } from "./storage/flags.ts";
import type { Ref } from "./storage/store.ts";
import { describeThrown, reportUnraisable } from "./unraisable.ts";

/** The objects that one host said it owns a reference to. */
export interface HostReport {
  readonly host: GcObject;
  readonly targets: Ref[];
}

type OnFault = (error: TraverseError, host: GcObject) => void;

/** What an object's `traverse` visits, atoms included. Any failure is a `TraverseError`. */
export function referentsOf(state: HeapState, object: GcObject): Value[] {
  const values: Value[] = [];
  try {
    object.traverse((value) => void values.push(value));
  } catch (cause) {
    throw new TraverseError(
      `traverse() of ${labelOf(object)} threw ${describeThrown(cause)}. ` +
        "It must only pass the object's references to visit()",
      { cause },
    );
  }
  try {
    for (const value of values) checkValue(state, value);
  } catch (cause) {
    throw new TraverseError(
      `traverse() of ${labelOf(object)} reported something that it cannot own: ` +
        (cause as Error).message,
      { cause },
    );
  }
  return values;
}

/** Reads the hosts. What it returns is true at the moment it returns. */
export function readHosts(state: HeapState, hosts: Ref[], onFault: OnFault): HostReport[] {
  const outer = state.releasedWhileReading;
  const released = state.releasedWhileReading = new Set<Ref>();
  try {
    const reports: HostReport[] = [];
    for (const host of hosts.map((ref) => state.store.handle(ref))) {
      if (!isAlive(host) || addressOf(host) === state.newborn) continue;
      noteHostFinalizers(state, addressOf(host));
      reports.push({ host, targets: targetsOf(state, host, onFault) });
    }
    const believed = withoutOverReports(state, stillTrue(reports, released), onFault);
    return stillTrue(believed, released);
  } finally {
    state.releasedWhileReading = outer;
    for (const ref of released) outer?.add(ref);
  }
}

/** Sends a fault to the unraisable hook, as a collection does. */
export function reportingFaults(state: HeapState): OnFault {
  return (error, host) => {
    const object = isAlive(host) ? host : undefined;
    reportUnraisable(state.heap, { error, source: `traverse() of ${labelOf(host)}`, object });
  };
}

/** Runs `analyse` with the reports in the hosts' cells, which are empty at all other times. */
export function withHostEdges<T>(state: HeapState, reports: HostReport[], analyse: () => T): T {
  const { store } = state;
  try {
    for (const { host, targets } of reports) {
      const ref = addressOf(host);
      store.resize(ref, targets.length);
      for (let i = 0; i < targets.length; i++) store.setCell(ref, i, targets[i]!);
    }
    return analyse();
  } finally {
    for (const { host } of reports) store.resize(addressOf(host), 0);
  }
}

function targetsOf(state: HeapState, host: GcObject, onFault: OnFault): Ref[] {
  try {
    const targets: Ref[] = [];
    for (const value of referentsOf(state, host)) {
      if (typeof value === "object" && value !== null) targets.push(addressOf(value));
    }
    return targets;
  } catch (error) {
    if (!mayBeUnfinished(state, host, error as TraverseError)) {
      onFault(error as TraverseError, host);
    }
    return [];
  }
}

/** A constructor that allocates can start a collection before the host's fields exist. */
function mayBeUnfinished(state: HeapState, host: GcObject, error: TraverseError): boolean {
  return state.newborn !== 0 && error.cause instanceof TypeError &&
    !state.store.hasAny(addressOf(host), ONCE_RELEASED);
}

/** A host that was read early may since have let go of an object, or died. */
function stillTrue(reports: HostReport[], released: Set<Ref>): HostReport[] {
  const alive = reports.filter(({ host }) => isAlive(host));
  if (released.size === 0) return alive;
  return alive.map(({ host, targets }) => ({
    host,
    targets: targets.filter((target) => !released.has(target)),
  }));
}

/** Hosts own their references by `incref`, so together they cannot have more than were taken. */
function withoutOverReports(
  state: HeapState,
  reports: HostReport[],
  onFault: OnFault,
): HostReport[] {
  const { store } = state;
  for (const { targets } of reports) for (const ref of targets) store.setScratch(ref, 0);
  for (const { targets } of reports) {
    for (const ref of targets) store.setScratch(ref, store.scratch(ref) + 1);
  }
  const faults: [TraverseError, GcObject][] = [];
  const believed = reports.filter(({ host, targets }) => {
    const ref = targets.find((target) => store.scratch(target) > store.pins(target));
    if (ref !== undefined) faults.push([overReport(state, host, ref), host]);
    return ref === undefined;
  });
  for (const fault of faults) onFault(...fault);
  return believed;
}

function overReport(state: HeapState, host: GcObject, target: Ref): TraverseError {
  const { store } = state;
  return new TraverseError(
    `traverse() of ${labelOf(host)} reported ${labelAt(state, target)}, of which host objects ` +
      `report ${store.scratch(target)} references but own at most ${store.pins(target)}. ` +
      "Call incref() on what you store, and visit each reference once",
  );
}
