// A host's `traverse` is the user's code, and may do anything. So it is never called during an
// analysis: each host is read beforehand, into cells that are then scanned like any others.
// Wherever a report is in doubt the edge is left out, which can only keep objects alive.

import { TraverseError } from "../lifetime/errors.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { labelAt } from "../lifetime/labels.ts";
import { type GcObject, objectAt } from "../objects/gc_object.ts";
import { EMPTY } from "../storage/atom_table.ts";
import type { Ref } from "../storage/headers.ts";
import type { Store } from "../storage/store.ts";
import { HostReader, type OnFault, reportingFaults } from "./host_reader.ts";

/** What some hosts own. Host i's targets are those from `starts[i]` up to `starts[i + 1]`. */
export interface HostEdges {
  /** A host that has died since it was read, or is not believed, is 0. */
  readonly hosts: Ref[];
  readonly starts: number[];
  /** A target that is in doubt is empty. */
  readonly targets: Ref[];
}

export const NO_HOST_EDGES: HostEdges = { hosts: [], starts: [0], targets: [] };

/** Reads the hosts, taking over the array. What it returns is true at the moment it returns. */
export function readHosts(state: HeapState, hosts: Ref[], onFault: OnFault): HostEdges {
  const handles = hosts.map((ref) => objectAt(state, ref));
  const reader = new HostReader(state, onFault);
  const edges: HostEdges = { hosts, starts: [0], targets: reader.targets };
  const outer = state.releasedWhileReading;
  const released = state.releasedWhileReading = new Set<Ref>();
  try {
    for (const host of handles) {
      reader.read(host);
      edges.starts.push(edges.targets.length);
    }
    dropOutdated(state, edges, handles, released);
    const faults = dropOverReports(state, edges);
    for (const fault of faults) onFault(...fault);
    if (faults.length > 0) dropOutdated(state, edges, handles, released);
    return edges;
  } finally {
    state.releasedWhileReading = outer;
    for (const ref of released) outer?.add(ref);
  }
}

/** Runs `analyse` with the edges in the hosts' cells, which are empty at all other times. */
export function withHostEdges<T>(
  { store }: HeapState,
  { hosts, starts, targets }: HostEdges,
  analyse: () => T,
): T {
  try {
    for (let i = 0; i < hosts.length; i++) {
      if (hosts[i] !== 0) fillCells(store, hosts[i]!, targets, starts[i]!, starts[i + 1]!);
    }
    return analyse();
  } finally {
    for (const host of hosts) if (host !== 0) store.resize(host, 0);
  }
}

/** For a survey, which needs no certainty: puts one host's edges in its cells, unless it dies. */
export function hostLoader(state: HeapState): (ref: Ref) => boolean {
  const { store } = state;
  const reader = new HostReader(state, reportingFaults(state));
  return (ref) => {
    const host = objectAt(state, ref);
    reader.targets.length = 0;
    reader.read(host);
    if (!store.isAlive(ref, host)) return false;
    fillCells(store, ref, reader.targets, 0, reader.targets.length);
    return true;
  };
}

function fillCells(
  store: Store,
  host: Ref,
  targets: readonly Ref[],
  start: number,
  end: number,
): void {
  store.resize(host, end - start);
  for (let at = start; at < end; at++) store.setCell(host, at - start, targets[at]!);
}

/** A host that was read early may since have died, or let go of an object. */
function dropOutdated(
  { store }: HeapState,
  edges: HostEdges,
  handles: GcObject[],
  released: Set<Ref>,
): void {
  const { hosts, targets } = edges;
  for (let i = 0; i < hosts.length; i++) {
    if (!store.isAlive(hosts[i]!, handles[i]!)) dropHost(edges, i);
  }
  if (released.size === 0) return;
  for (let at = 0; at < targets.length; at++) if (released.has(targets[at]!)) targets[at] = EMPTY;
}

/** Hosts own their references by `incref`, so together they cannot have more than were taken. */
function dropOverReports(state: HeapState, edges: HostEdges): Parameters<OnFault>[] {
  const { store } = state;
  const { hosts, starts, targets } = edges;
  const isOverReported = (ref: Ref) => ref !== EMPTY && store.scratch(ref) > store.pins(ref);
  for (const ref of targets) store.setScratch(ref, 0);
  for (const ref of targets) store.setScratch(ref, store.scratch(ref) + 1);
  if (!targets.some(isOverReported)) return [];
  return hosts.flatMap((host, i): Parameters<OnFault>[] => {
    const target = targets.slice(starts[i], starts[i + 1]).find(isOverReported);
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
