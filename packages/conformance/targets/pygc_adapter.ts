import {
  createGc,
  type Dict,
  type GcObject,
  type Heap,
  HeapSet,
  Instance,
  List,
  type ProfileName,
  type Weakref,
} from "@pygc/gc-api";
import type { Adapter, Blueprint } from "../adapter.ts";
import { CAPABILITIES } from "../scenario/capabilities.ts";
import type { Slot } from "../scenario/scenario.ts";
import { VERSION } from "../version.ts";

const SLOTS = ["s0", "s1", "s2"] as const;

/**
 * Returns the adapter for one of pygc's own profiles. The adapter uses only pygc's public API.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { pygcAdapter, runScenario } from "@pygc/conformance";
 *
 * const run = runScenario(pygcAdapter("3.12"), { id: "x", steps: [["call", "get_threshold"]] });
 * assert.deepEqual(run.trace, ["0 get_threshold 700 10 10"]);
 * ```
 *
 * @param profile The profile of the heaps that the adapter starts.
 * @returns An adapter with every capability. Its `start` throws a `ValueError` if `profile` is not
 * a profile.
 */
export function pygcAdapter(profile: ProfileName): Adapter<GcObject> {
  return {
    name: "pygc",
    version: VERSION,
    profile,
    capabilities: CAPABILITIES,
    start({ stderr, unraisable }) {
      const gc = createGc(profile, { stderr, unraisableHook: ({ error }) => unraisable(error) });
      const { heap } = gc;
      let attributes = 0;
      return {
        gc,
        create: (blueprint) => create(heap, blueprint),
        load,
        store,
        addKey: (dict, key) => (dict as Dict).set(key, null),
        append: (holder, value) => {
          if (holder instanceof Instance) holder.set(`a${attributes++}`, value);
          else if (holder instanceof List) holder.append(value);
          else (holder as Dict).set((holder as Dict).size, value);
        },
        incref: (object) => void object.incref(),
        decref: (object) => object.decref(),
        garbage: () => [...gc.garbage],
        popGarbage: () => gc.garbage.delete(-1),
        refcount: (object) => object.refcount,
        weakref: (target, callback) => heap.weakref(target, callback),
        deref: (weakref) => (weakref as Weakref).deref() ?? null,
        addAuditHook: (hook) => void heap.addAuditHook((event, [arg]) => hook(event, arg)),
        shutdown: () => heap.shutdown()?.message,
      };
    },
  };
}

function create(heap: Heap, blueprint: Blueprint<GcObject>): GcObject {
  switch (blueprint.kind) {
    case "list":
      return heap.list([null, null, null]);
    case "dict":
      return heap.dict([[0, null], [1, null], [2, null]]);
    case "set":
      return heap.set();
    case "tuple":
      return heap.tuple(blueprint.items);
    case "object":
      return heap.defineClass("Node", { ...blueprint, slots: SLOTS }).create();
    case "instance": {
      const instance = heap.defineClass("Instance", blueprint).create();
      for (const name of SLOTS) instance.set(name, null);
      return instance;
    }
  }
}

function load(holder: GcObject, slot: Slot): GcObject | null {
  if (holder instanceof HeapSet) return [...holder][slot] ?? null;
  const value = holder instanceof Instance ? holder.get(SLOTS[slot]) : (holder as List).get(slot);
  return value as GcObject | undefined ?? null;
}

function store(holder: GcObject, slot: Slot, value: GcObject | null): void {
  if (holder instanceof Instance) return holder.set(SLOTS[slot], value);
  if (!(holder instanceof HeapSet)) return (holder as List | Dict).set(slot, value);
  const old = load(holder, slot);
  if (value) holder.add(value);
  if (old && old !== value) holder.delete(old);
}
