import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import { FLAG_FIELDS, GARBAGE_SPACE, HEADER } from "./layout.ts";
import type { Store } from "./store.ts";

const { REFCOUNT, FLAGS, START, LENGTH } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const GARBAGE = GARBAGE_SPACE;
const { ATTRIBUTE_DICT, DROPPED, WATCHED } = Flag;

/**
 * The commonest store, in one step: puts a new reference to a live object in an attribute's cell.
 * It returns false, with nothing changed, if anything is amiss, if what the cell holds would go,
 * or if `take` would have to note the new reference.
 */
export function relink<Handle>(
  store: Store<Handle>,
  owner: Handle,
  ref: Ref,
  index: number,
  value: Handle,
  target: Ref,
): boolean {
  const { words, handles, pool: { cells } } = store;
  if (handles[ref >> 3] !== owner || handles[target >> 3] !== value) return false;
  if (words[ref + REFCOUNT] === 0 || words[target + REFCOUNT] === 0) return false;
  if (index >>> 0 >= words[ref + LENGTH]! || words[ref + FLAGS]! & ATTRIBUTE_DICT) {
    return false;
  }
  const flags = words[target + FLAGS]!;
  if (flags & WATCHED || (flags & SPACE_BITS) === GARBAGE) return false;
  const at = words[ref + START]! + index;
  const old = cells[at]!;
  if (old !== 0) {
    if (old < 0 || words[old + REFCOUNT] === 1) return false;
    words[old + REFCOUNT]!--;
    words[old + FLAGS]! |= DROPPED;
  }
  words[target + REFCOUNT]!++;
  cells[at] = target;
  return true;
}
