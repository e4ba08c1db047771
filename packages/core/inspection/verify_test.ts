import assert from "node:assert/strict";
import { stateOf } from "../lifetime/heap_state.ts";
import { Heap } from "../mod.ts";
import { addressOf } from "../objects/gc_object.ts";
import { WEAKLY_REFERENCED } from "../storage/flags.ts";
import { GARBAGE } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";

const DAMAGE: [RegExp, (store: Store, outer: number, inner: number) => void][] = [
  [/has a count of 3 and 2 references/, (store, _, inner) => store.addReferences(inner, 1)],
  [/badly linked/, (store, outer) => store.relabel(outer, GARBAGE)],
  [/untracked but holds a container/, (store, outer) => store.untrack(outer)],
  [/holds a freed object/, (store, _, inner) => (store.untrack(inner), store.free(inner))],
  [/lost its weakrefs/, (store, outer) => store.raise(outer, WEAKLY_REFERENCED)],
];

for (const [finding, damage] of DAMAGE) {
  Deno.test(`verify finds: ${finding.source}`, () => {
    const heap = new Heap();
    const inner = heap.list();
    const outer = heap.list([inner]);
    heap.verify();
    damage(stateOf(heap).store, addressOf(outer), addressOf(inner));
    assert.throws(() => heap.verify(), finding);
  });
}
