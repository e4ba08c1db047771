import assert from "node:assert/strict";
import { Collector } from "../collector.ts";
import { PLAIN_RULES } from "../lifetime/rules.ts";
import { stateOf } from "../lifetime/heap_state.ts";
import { Heap } from "../mod.ts";
import { addressOf } from "../objects/gc_object.ts";
import {
  NEEDS_BARRIER,
  ON_COMPONENT_STACK,
  UNMARKED,
  WEAKLY_REFERENCED,
} from "../storage/flags.ts";
import { GARBAGE } from "../storage/spaces.ts";
import type { Store } from "../storage/store.ts";

function setOnly(store: Store, ref: number, flag: number): void {
  store.clearFlags(ref, UNMARKED | NEEDS_BARRIER);
  store.setFlags(ref, flag);
}

const DAMAGE: [RegExp, (store: Store, outer: number, inner: number) => void][] = [
  [/has a count of 3 and 2 references/, (store, _, inner) => store.addReferences(inner, 1)],
  [/badly linked/, (store, outer) => store.relabel(outer, GARBAGE)],
  [/untracked but holds a container/, (store, outer) => store.untrack(outer)],
  [/holds a freed object/, (store, _, inner) => (store.untrack(inner), store.free(inner))],
  [/lost its weakrefs/, (store, outer) => store.setFlags(outer, WEAKLY_REFERENCED)],
  [/left objects behind/, (store, outer) => store.move(outer, GARBAGE)],
  [/marked but has a write barrier/, (store, outer) => setOnly(store, outer, NEEDS_BARRIER)],
  [/still unmarked/, (store, outer) => store.setFlags(outer, UNMARKED | ON_COMPONENT_STACK)],
  [/is not on it/, (store, outer) => setOnly(store, outer, ON_COMPONENT_STACK)],
  [/a barrier with no log/, (store, outer) => {
    store.setFlags(outer, UNMARKED | NEEDS_BARRIER);
    store.writeBarrierLog = undefined;
  }],
];

for (const [finding, damage] of DAMAGE) {
  Deno.test(`verify finds: ${finding.source}`, () => {
    const heap = new Heap();
    const collector = new Collector(heap, PLAIN_RULES);
    const pass = collector.newIncrementalPass([collector.young]);
    const inner = heap.list();
    const outer = heap.list([inner]);
    const budget = { objects: 1, work: 1, isShortPass: true };
    pass.chooseRegion(collector.newSpace(), budget);
    while (!stateOf(heap).store.writeBarrierLog) pass.advance(budget);
    heap.verify();
    damage(stateOf(heap).store, addressOf(outer), addressOf(inner));
    assert.throws(() => heap.verify(), finding);
  });
}
