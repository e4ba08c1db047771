import { type AdaptedHeap, type Adapter, pygcAdapter } from "../mod.ts";
import type { ProfileName } from "@pygc/gc-api";

// deno-lint-ignore no-explicit-any
export type Loose = any;

/** Takes a sound heap, and returns what to replace in it. */
export type Damage = (gc: Loose, heap: Loose) => Loose;

/** pygc with a fault. A member of `gc` that is replaced by `undefined` is missing. */
export function damaged(damage: Damage, profile: ProfileName = "3.12"): Adapter {
  const sound = pygcAdapter(profile);
  return {
    ...sound,
    start(sinks): AdaptedHeap<unknown> {
      const heap = sound.start(sinks);
      const changes = damage(heap.gc, heap);
      const members = Object.entries({ ...heap.gc, ...changes.gc });
      const gc = Object.fromEntries(members.filter(([, value]) => value !== undefined));
      return { ...heap, ...changes, gc };
    },
  };
}
