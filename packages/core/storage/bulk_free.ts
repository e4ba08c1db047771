import type { AtomTable } from "./atom_table.ts";
import * as Flag from "./flags.ts";
import type { Ref } from "./headers.ts";
import { FLAG_FIELDS, HEADER } from "./layout.ts";
import * as Spaces from "./spaces.ts";
import type { Store } from "./store.ts";

const { FLAGS, NEXT, START, LENGTH } = HEADER;
const { SPACE_BITS } = FLAG_FIELDS;
const { GARBAGE } = Spaces;

/** Finalizers are not among these: they have run by now, and garbage has no legacy finalizer. */
const HAS_OBSERVABLE_DEATH = Flag.HOST | Flag.WEAKREF | Flag.WEAKLY_REFERENCED;

/**
 * Frees all the garbage at once, and returns true, if that runs no user code and frees nothing
 * else. The program cannot see the order of deaths in that case. Otherwise it changes nothing.
 */
export function freeGarbageInBulk(store: Store, atoms: AtomTable): boolean {
  const { words, pool: { cells } } = store;
  const outsiders: Ref[] = [];
  let hasAtoms = false;
  for (let ref = words[GARBAGE + NEXT]!; ref !== GARBAGE; ref = words[ref + NEXT]!) {
    if (words[ref + FLAGS]! & HAS_OBSERVABLE_DEATH) return false;
    const start = words[ref + START]!;
    for (let at = start + words[ref + LENGTH]! - 1; at >= start; at--) {
      const cell = cells[at]!;
      if (cell < 0) hasAtoms = true;
      else if (cell > 0 && (words[cell + FLAGS]! & SPACE_BITS) !== GARBAGE) outsiders.push(cell);
    }
  }
  if (!releaseUnlessAnyDies(outsiders, store)) return false;
  if (hasAtoms) removeAtoms(words, cells, atoms);
  store.freeAll(GARBAGE);
  return true;
}

function removeAtoms(words: Int32Array, cells: Int32Array, atoms: AtomTable): void {
  for (let ref = words[GARBAGE + NEXT]!; ref !== GARBAGE; ref = words[ref + NEXT]!) {
    const start = words[ref + START]!;
    for (let at = start + words[ref + LENGTH]! - 1; at >= start; at--) atoms.remove(cells[at]!);
  }
}

function releaseUnlessAnyDies(refs: readonly Ref[], store: Store): boolean {
  let isFatal = false;
  for (const ref of refs) if (store.drop(ref) === 0) isFatal = true;
  if (isFatal) { for (const ref of refs) store.addReferences(ref, 1); }
  return !isFatal;
}
