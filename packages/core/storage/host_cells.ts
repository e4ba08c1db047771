// The loops that put the references of hand-written hosts into cells for a collection, and take
// them out again.

import { orderFor } from "./cell_pool.ts";
import * as Flag from "./flags.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import type { Space } from "./spaces.ts";
import type { Store } from "./store.ts";

const { PINS, SCRATCH, FLAGS, NEXT, START, LENGTH } = HEADER;
const { ORDER_BITS, ORDER_SHIFT } = FLAG_FIELDS;
const { HOST } = Flag;

/** The references that some hosts own. Those of host i are `targets[starts[i]..starts[i + 1]]`. */
export interface HostEdges {
  /** A host is replaced by 0 if it has died since it was read, or its report was false. */
  readonly hosts: Int32Array;
  readonly starts: Int32Array;
  /** A target is replaced by 0 if the host may have released it since. */
  readonly targets: Int32Array;
}

/** The hosts in the spaces, in order. There must be no more than `most`. */
export function hostsIn(store: Store, spaces: readonly Space[], most: number): Int32Array {
  const { words } = store;
  const members = spaces.reduce((sum, space) => sum + store.size(space), 0);
  const hosts = new Int32Array(Math.min(most, members));
  let count = 0;
  for (const space of spaces) {
    for (let ref = words[space + NEXT]!; ref !== space; ref = words[ref + NEXT]!) {
      if (words[ref + FLAGS]! & HOST) hosts[count++] = ref;
    }
  }
  return hosts.subarray(0, count);
}

/**
 * Counts in each target's scratch word how often it is reported. Returns whether any is reported
 * more often than it has pins.
 */
export function countsExceedPins({ words }: Store, targets: Int32Array): boolean {
  for (let i = 0; i < targets.length; i++) words[targets[i]! + SCRATCH] = 0;
  let isExceeded = false;
  for (let i = 0; i < targets.length; i++) {
    const ref = targets[i]!;
    if (++words[ref + SCRATCH]! > words[ref + PINS]! && ref !== 0) isExceeded = true;
  }
  return isExceeded;
}

/** Puts some of the targets after the host's cells. */
export function appendCells(
  store: Store,
  host: number,
  targets: Int32Array,
  from: number,
  to: number,
): void {
  const { words } = store;
  const fields = words[host + LENGTH]!;
  if (words[host + FLAGS]! & ORDER_BITS) store.resize(host, fields + to - from);
  else {
    // The host has no block yet, so there are no cells to move.
    const order = orderFor(to - from);
    words[host + START] = store.pool.allocate(order);
    words[host + FLAGS]! |= order << ORDER_SHIFT;
    words[host + LENGTH] = to - from;
  }
  const { cells } = store.pool;
  for (let at = words[host + START]! + fields; from < to; at++) cells[at] = targets[from++]!;
}

/** Takes the targets back out of the cells of the first `count` hosts. */
export function removeTargets(store: Store, { hosts, starts }: HostEdges, count: number): void {
  const { words } = store;
  for (let i = 0; i < count; i++) {
    const host = hosts[i]!;
    const added = starts[i + 1]! - starts[i]!;
    if (host === 0) continue;
    // A small block is kept for the next collection.
    if (added <= 4) words[host + LENGTH]! -= added;
    else store.resize(host, words[host + LENGTH]! - added);
  }
}
