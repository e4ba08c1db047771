// The loops over all the hosts of a collection, before and after they are read.

import { orderFor } from "./cell_pool.ts";
import * as Flag from "./flags.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import type { Space } from "./spaces.ts";
import type { Store } from "./store.ts";

const { PINS, SCRATCH, FLAGS, NEXT, START, LENGTH } = HEADER;
const { ORDER_BITS, ORDER_SHIFT } = FLAG_FIELDS;
const { HOST } = Flag;

/** What some hosts own. Host i's targets are those from `starts[i]` up to `starts[i + 1]`. */
export interface HostEdges {
  /** A host that has died since it was read, or is not believed, is 0. */
  readonly hosts: Int32Array;
  readonly starts: Int32Array;
  /** A target that is in doubt is 0. */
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
 * Counts each target in its scratch word. Returns whether any comes more often than it is pinned.
 */
export function exceedPins({ words }: Store, targets: Int32Array): boolean {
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
    // It has no block yet, so there is nothing to move.
    const order = orderFor(to - from);
    words[host + START] = store.pool.take(order);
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
