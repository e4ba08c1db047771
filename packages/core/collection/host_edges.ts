// A host's `traverse` is the user's code, and may do anything. So it is never called during an
// analysis: each host is read beforehand, into cells that are then scanned like any others.
// Wherever a report is in doubt the edge is left out, which can only keep objects alive.

import { TraverseError } from "../lifetime/errors.ts";
import type { HeapState } from "../lifetime/heap_state.ts";
import { labelAt } from "../lifetime/labels.ts";
import { type GcObject, objectAt } from "../objects/gc_object.ts";
import { EMPTY } from "../storage/atom_table.ts";
import { HOST } from "../storage/flags.ts";
import type { Ref } from "../storage/headers.ts";
import { GARBAGE, type Space } from "../storage/spaces.ts";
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

const NO_HOST_EDGES: HostEdges = { hosts: [], starts: [0], targets: [] };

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

export function readHostsIn(state: HeapState, spaces: readonly Space[]): HostEdges {
  if (state.hostObjects === 0) return NO_HOST_EDGES;
  const hosts = ([] as Ref[]).concat(...spaces.map((space) => state.store.members(space, HOST)));
  return readHosts(state, hosts, reportingFaults(state));
}

/** Runs `analyse` with the edges in the hosts' cells, after any owned fields. */
export function withHostEdges<T>(
  { store }: HeapState,
  { hosts, starts, targets }: HostEdges,
  analyse: () => T,
): T {
  let filled = 0;
  try {
    for (; filled < hosts.length; filled++) {
      const host = hosts[filled]!;
      if (host !== 0) appendCells(store, host, targets, starts[filled]!, starts[filled + 1]!);
    }
    return analyse();
  } finally {
    for (let i = 0; i < filled; i++) {
      const host = hosts[i]!;
      if (host !== 0) store.resize(host, store.length(host) - (starts[i + 1]! - starts[i]!));
    }
  }
}

export function edgesInGarbage({ store }: HeapState, { hosts, starts }: HostEdges): number {
  return hosts.reduce(
    (sum, host, i) => store.spaceOf(host) === GARBAGE ? sum + starts[i + 1]! - starts[i]! : sum,
    0,
  );
}

/**
 * For a survey, which needs no certainty: adds one host's edges to its cells. Returns how many cells
 * it had, to which the survey must cut it back, or -1 if it has died.
 */
export function hostLoader(state: HeapState): (ref: Ref) => number {
  const { store } = state;
  const reader = new HostReader(state, reportingFaults(state));
  return (ref) => {
    const host = objectAt(state, ref);
    reader.targets.length = 0;
    reader.read(host);
    if (!store.isAlive(ref, host)) return -1;
    const fields = store.length(ref);
    appendCells(store, ref, reader.targets, 0, reader.targets.length);
    return fields;
  };
}

function appendCells(
  store: Store,
  host: Ref,
  targets: readonly Ref[],
  start: number,
  end: number,
): void {
  const fields = store.length(host);
  store.resize(host, fields + end - start);
  for (let at = start; at < end; at++) store.setCell(host, fields + at - start, targets[at]!);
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
