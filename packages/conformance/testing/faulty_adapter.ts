import { type AdaptedHeap, type Adapter, pygcAdapter } from "../mod.ts";
import type { ProfileName } from "@pygc/gc-api";

// deno-lint-ignore no-explicit-any
export type Loose = any;

/** Receives a correct heap, and returns the members to replace in it. */
export type Fault = (gc: Loose, heap: Loose) => Loose;

/** pygc's adapter with an injected fault. A `gc` member replaced by `undefined` is removed. */
export function faultyAdapter(inject: Fault, profile: ProfileName = "3.12"): Adapter {
  const correct = pygcAdapter(profile);
  return {
    ...correct,
    start(sinks): AdaptedHeap<unknown> {
      const heap = correct.start(sinks);
      const changes = inject(heap.gc, heap);
      const members = Object.entries({ ...heap.gc, ...changes.gc });
      const gc = Object.fromEntries(members.filter(([, value]) => value !== undefined));
      return { ...heap, ...changes, gc };
    },
  };
}
