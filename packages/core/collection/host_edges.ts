// A host's `traverse` (CPython's `tp_traverse`) is the user's code, and may do anything. So it is
// never called in the middle of a scan. Each host is traversed beforehand, and its references are
// put in cells, which the scan reads like any others. A reference that is in doubt is left out,
// which can only keep objects alive.

import { TraverseError } from "../lifetime/errors.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { labelAt } from "../lifetime/labels.ts";
import { objectAt } from "../objects/gc_object.ts";
import { EMPTY } from "../storage/atom_table.ts";
import type { Ref } from "../storage/headers.ts";
import {
  appendCells,
  countsExceedPins,
  type HostEdges,
  hostsIn,
  removeTargets,
} from "../storage/host_cells.ts";
import { GARBAGE, type Space } from "../storage/spaces.ts";
import { HostReader, type OnFault, reportingFaults } from "./host_reader.ts";

const NONE = new Int32Array(0);
const NO_HOST_EDGES: HostEdges = { hosts: NONE, starts: NONE, targets: NONE };

/**
 * Traverses the hosts, and overwrites the array. The result is valid until user code runs again.
 */
export function readHosts(state: HeapState, hosts: Int32Array, onFault: OnFault): HostEdges {
  const { releasedWhileReading, freedWhileReading } = state;
  const released = state.releasedWhileReading = new Set<Ref>();
  const freed = state.freedWhileReading = new Set<Ref>();
  try {
    const edges = readEach(new HostReader(state, onFault, hosts.length), hosts, freed);
    dropOutdated(state, edges, released, freed);
    const faults = dropOverReports(state, edges);
    for (const fault of faults) onFault(...fault);
    if (faults.length > 0) dropOutdated(state, edges, released, freed);
    return edges;
  } finally {
    state.releasedWhileReading = releasedWhileReading;
    state.freedWhileReading = freedWhileReading;
    for (const ref of released) releasedWhileReading?.add(ref);
    for (const ref of freed) freedWhileReading?.add(ref);
  }
}

function readEach(reader: HostReader, hosts: Int32Array, freed: Set<Ref>): HostEdges {
  const starts = new Int32Array(hosts.length + 1);
  for (let i = 0; i < hosts.length; i++) {
    if (freed.size === 0 || !freed.has(hosts[i]!)) reader.read(hosts[i]!);
    starts[i + 1] = reader.count;
  }
  return { hosts, starts, targets: reader.targets.subarray(0, reader.count) };
}

export function readHostsIn(state: HeapState, spaces: readonly Space[]): HostEdges {
  if (state.hostObjects === 0) return NO_HOST_EDGES;
  return readHosts(state, hostsIn(state.store, spaces, state.hostObjects), reportingFaults(state));
}

/** Runs `analyse` with the edges in the hosts' cells, after any owned fields. */
export function withHostEdges<T>(
  { store }: HeapState,
  edges: HostEdges,
  analyse: () => T,
): T {
  const { hosts, starts, targets } = edges;
  let filled = 0;
  try {
    for (; filled < hosts.length; filled++) {
      const host = hosts[filled]!;
      if (host !== 0) appendCells(store, host, targets, starts[filled]!, starts[filled + 1]!);
    }
    return analyse();
  } finally {
    removeTargets(store, edges, filled);
  }
}

export function edgesInGarbage({ store }: HeapState, { hosts, starts }: HostEdges): number {
  let sum = 0;
  for (let i = 0; i < hosts.length; i++) {
    if (store.spaceOf(hosts[i]!) === GARBAGE) sum += starts[i + 1]! - starts[i]!;
  }
  return sum;
}

/**
 * Makes the function with which an incremental pass reads one host. It appends the host's
 * references to its cells, and returns the former number of cells, which the pass must restore. It
 * returns -1 if the host has died.
 *
 * Nothing checks that the host really owns what it reports, since a pass never frees anything.
 */
export function hostLoader(state: HeapState): (ref: Ref) => number {
  const { store } = state;
  const reader = new HostReader(state, reportingFaults(state), 0);
  return (ref) => {
    const host = objectAt(state, ref);
    reader.count = 0;
    reader.read(ref);
    if (!store.isAlive(ref, host)) return -1;
    const fields = store.length(ref);
    appendCells(store, ref, reader.targets, 0, reader.count);
    return fields;
  };
}

/** Removes what a later `traverse` has made untrue, by freeing a host or releasing a target. */
function dropOutdated(
  { store, hookDepth }: HeapState,
  edges: HostEdges,
  released: Set<Ref>,
  freed: Set<Ref>,
): void {
  // Unless a death is in progress, every dead host is in `freed`, so there is nothing to check.
  if (hookDepth + released.size + freed.size === 0) return;
  const { hosts, targets } = edges;
  for (let i = 0; i < hosts.length; i++) {
    if (store.refcount(hosts[i]!) === 0 || (freed.size > 0 && freed.has(hosts[i]!))) {
      dropHost(edges, i);
    }
  }
  if (released.size === 0) return;
  for (let at = 0; at < targets.length; at++) if (released.has(targets[at]!)) targets[at] = EMPTY;
}

/** A host's references are pins, so hosts together cannot own more than an object has pins. */
function dropOverReports(state: HeapState, edges: HostEdges): Parameters<OnFault>[] {
  const { store } = state;
  const { hosts, starts, targets } = edges;
  const isOverReported = (ref: Ref) => ref !== EMPTY && store.scratch(ref) > store.pins(ref);
  if (!countsExceedPins(store, targets)) return [];
  return [...hosts].flatMap((host, i): Parameters<OnFault>[] => {
    const target = targets.subarray(starts[i], starts[i + 1]).find(isOverReported);
    if (target === undefined) return [];
    dropHost(edges, i);
    return [[overReport(state, host, target), objectAt(state, host)]];
  });
}

function dropHost({ hosts, starts, targets }: HostEdges, index: number): void {
  hosts[index] = 0;
  targets.fill(EMPTY, starts[index], starts[index + 1]);
}

function overReport(state: HeapState, host: Ref, target: Ref): TraverseError {
  const { store } = state;
  const name = store.handle(target) ? labelAt(state, target) : "a freed object";
  return new TraverseError(
    `traverse() of ${labelAt(state, host)} reported ${name}, of which host objects ` +
      `report ${store.scratch(target)} references but own at most ${store.pins(target)}. ` +
      "Call incref() on what you store, and visit each reference once",
  );
}
