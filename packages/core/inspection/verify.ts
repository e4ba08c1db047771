import { readHosts } from "../collection/host_edges.ts";
import { holdsTrackable } from "../lifetime/tracking.ts";
import { HeapError } from "../lifetime/errors.ts";
import { hasNoHiddenReferences, type HeapState } from "../lifetime/heap_state.ts";
import { labelAt } from "../lifetime/labels.ts";
import * as Flag from "../storage/flags.ts";
import { indexOf, type Ref } from "../storage/headers.ts";
import { GARBAGE, REGION, UNCOLLECTABLE, UNTRACKED } from "../storage/spaces.ts";

/** Throws at the first broken invariant. It may be called from any hook. */
export function verify(state: HeapState): void {
  const { store } = state;
  const refs = store.all();
  const counted = refs.length - state.permanentLists.length;
  if (counted !== store.objectCount) {
    throw corrupt(`it counts ${store.objectCount} objects and holds ${counted}`);
  }
  verifySpaces(state, refs);
  verifyCounts(state, refs);
  verifyWeakrefs(state, refs);
  verifyPass(state, refs);
  const hosts = refs.filter((ref) =>
    store.hasAny(ref, Flag.HOST) && store.spaceOf(ref) !== UNTRACKED
  );
  readHosts(state, Int32Array.from(hosts), (error) => {
    throw error;
  });
}

/** Each space is a well-formed list of just the objects that say they are in it. */
function verifySpaces(state: HeapState, refs: Ref[]): void {
  const { store } = state;
  let linked = 0;
  for (const space of store.spaces()) {
    let previous = space;
    for (let i = 0; i < store.size(space); i++, linked++) {
      const ref = store.next(previous);
      if (store.spaceOf(ref) !== space || store.previous(ref) !== previous) {
        throw corrupt(`a generation is badly linked at position ${i}`);
      }
      if (store.refcount(ref) < 1) throw corrupt(`${labelAt(state, ref)} is tracked but dead`);
      previous = ref;
    }
    if (store.next(previous) !== space || store.previous(space) !== previous) {
      throw corrupt("a generation is longer than its recorded size");
    }
  }
  const isAtWork = [REGION, GARBAGE, UNCOLLECTABLE].some((space) => store.size(space) > 0);
  if (isAtWork && !state.isCollecting) throw corrupt("a collection has left objects behind");
  const tracked = refs.filter((ref) => store.spaceOf(ref) !== UNTRACKED).length;
  if (tracked !== linked) throw corrupt(`${tracked} objects are tracked and ${linked} are listed`);
}

/** Each count equals the references that exist, and no untracked object can be part of a cycle. */
function verifyCounts(state: HeapState, refs: Ref[]): void {
  const { store } = state;
  const inCells = new Int32Array(store.indexLimit);
  for (const ref of refs) {
    for (let i = 0; i < store.length(ref); i++) {
      const cell = store.cell(ref, i);
      if (cell <= 0) continue;
      if (!store.handle(cell)) throw corrupt(`${labelAt(state, ref)} holds a freed object`);
      inCells[indexOf(cell)]!++;
    }
  }
  const atRest = hasNoHiddenReferences(state);
  for (const ref of refs) {
    const isPermanent = state.permanentLists.includes(ref);
    const known = inCells[indexOf(ref)]! + store.pins(ref) + Number(isPermanent);
    const count = store.refcount(ref);
    if (store.pins(ref) < 0 || count < known || (atRest && (count !== known || count === 0))) {
      throw corrupt(`${labelAt(state, ref)} has a count of ${count} and ${known} references`);
    }
    const isHidden = store.spaceOf(ref) === UNTRACKED && !isPermanent &&
      !store.hasAny(ref, Flag.NO_GC_SUPPORT | Flag.HOST);
    if (isHidden && count > 0 && ref !== state.objectBeingBuilt && holdsTrackable(store, ref)) {
      throw corrupt(`${labelAt(state, ref)} is untracked but holds a container`);
    }
  }
}

function verifyWeakrefs(state: HeapState, refs: Ref[]): void {
  const { store, weak } = state;
  for (const { weakref, target } of weak.all()) {
    if (!store.hasAny(weakref, Flag.WEAKREF) || !store.hasAny(target, Flag.WEAKLY_REFERENCED)) {
      throw corrupt("a weak link has outlived its weakref or its target");
    }
  }
  for (const ref of refs) {
    if (store.hasAny(ref, Flag.WEAKLY_REFERENCED) && !weak.reaches(ref)) {
      throw corrupt(`${labelAt(state, ref)} has lost its weakrefs`);
    }
  }
}

/** The invariants in docs/incremental.md. */
function verifyPass(state: HeapState, refs: Ref[]): void {
  for (const ref of refs) {
    const fault = state.incrementalPass?.faultOf(ref);
    if (fault !== undefined) throw corrupt(`${labelAt(state, ref)} ${fault}`);
  }
}

function corrupt(finding: string): HeapError {
  return new HeapError(`the heap is corrupt: ${finding}. This is a bug in pygc; please report it`);
}
