import { type HeapOptions, type Value, ValueError } from "@pygc/core";
import { checkArity, toInteger } from "./arguments.ts";
import * as Debug from "./debug_output.ts";
import { GENERATIONS } from "./engine.ts";
import { ImportError } from "./errors.ts";
import { CollectedHeap } from "./gc_heap.ts";
import type { EveryName, Gc } from "./gc_module.ts";
import type { Generation } from "./policies/policy.ts";
import type { ModuleName } from "./profiles/names.ts";
import type { Profile, ProfileName } from "./profiles/profile.ts";
import { profileNamed } from "./profiles/select.ts";

/** How a module and its heap start out. */
export interface GcOptions extends HeapOptions {
  /**
   * `false` stands for a Python 2.2 built without the cycle detector, and gives an `ImportError`.
   */
  readonly cycleDetector?: boolean;
}

const ALL_GENERATIONS = -1;

/**
 * Makes Python's `gc` module, with a new heap, as one version of Python has it.
 *
 * @param name One of {@linkcode profiles}. For a real interpreter's version, use {@linkcode
 * profileFor}.
 * @param options The heap's limit on objects, and where its output and unraisable errors go.
 * @returns The module, with the names that this version has, and `heap`.
 * @throws {ValueError} If there is no such profile.
 * @throws {ImportError} If `cycleDetector` is `false` on profile 2.2.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * {
 *   using ring = gc.heap.list();
 *   ring.append(ring);
 * }
 * assert.equal(gc.collect(), 1);
 * ```
 */
export function createGc<Name extends ProfileName>(name: Name, options: GcOptions = {}): Gc<Name> {
  const profile = profileNamed(name);
  if (options.cycleDetector === false) {
    throw profile.hasOptionalDetector
      ? new ImportError("No module named gc: this build has no cycle detector")
      : new ValueError(`Python ${name} cannot be built without the cycle detector`);
  }
  const members = everyName(new CollectedHeap(name, options));
  const module = { heap: members.heap };
  for (const key of profile.names) {
    const member = members[key];
    Object.defineProperty(module, key, {
      value: typeof member === "function" ? withArityCheck(key, member, profile) : member,
      enumerable: true,
      writable: typeof member === "function",
      configurable: true,
    });
  }
  return module as Gc<Name>;
}

function everyName(heap: CollectedHeap): EveryName {
  const engine = CollectedHeap.engineOf(heap);
  const { collector, policy, debug } = engine;
  const audit = (event: "gc.get_referrers" | "gc.get_referents", objects: Value[]) => {
    CollectedHeap.audit(heap, event, [[...objects]]);
    for (const object of objects) collector.check(object);
  };
  return {
    heap,
    garbage: engine.garbage,
    callbacks: engine.callbacks,
    DEBUG_STATS: Debug.DEBUG_STATS,
    DEBUG_COLLECTABLE: Debug.DEBUG_COLLECTABLE,
    DEBUG_UNCOLLECTABLE: Debug.DEBUG_UNCOLLECTABLE,
    DEBUG_INSTANCES: Debug.DEBUG_INSTANCES,
    DEBUG_OBJECTS: Debug.DEBUG_OBJECTS,
    DEBUG_SAVEALL: Debug.DEBUG_SAVEALL,
    DEBUG_LEAK: debug.leakFlags,

    enable: () => engine.setEnabled(true),
    disable: () => engine.setEnabled(false),
    isenabled: () => engine.enabled,
    collect: (generation = 2) => engine.collect(toGeneration(toInteger(generation))),
    set_debug: (flags) => void (debug.flags = toInteger(flags)),
    get_debug: () => debug.flags,
    set_threshold(
      threshold0,
      threshold1 = policy.thresholds[1],
      threshold2 = policy.thresholds[2],
    ) {
      engine.setThresholds([toInteger(threshold0), toInteger(threshold1), toInteger(threshold2)]);
    },
    get_threshold: () => [...policy.thresholds],
    get_count: () => [collector.allocations, ...policy.olderCounts],
    get_stats: () => engine.stats() as ReturnType<EveryName["get_stats"]>,

    get_objects(generation) {
      const wanted = toInteger(generation ?? ALL_GENERATIONS, 64);
      CollectedHeap.audit(heap, "gc.get_objects", [wanted]);
      const generations = wanted === ALL_GENERATIONS ? GENERATIONS : [toGeneration(wanted)];
      return collector.objects(engine.spacesOf(generations));
    },
    get_referrers(...objects) {
      audit("gc.get_referrers", objects);
      return collector.referrers(engine.spacesOf(GENERATIONS), objects);
    },
    get_referents(...objects) {
      audit("gc.get_referents", objects);
      return objects.flatMap((object) => collector.referents(object));
    },
    is_tracked: (object) => collector.isTracked(object),
    is_finalized: (object) => collector.isFinalized(object),

    freeze: () => engine.freeze(),
    unfreeze: () => policy.unfreeze(),
    get_freeze_count: () => collector.size(...policy.frozen),
  };
}

function toGeneration(value: number): Generation {
  if (value === 0 || value === 1 || value === 2) return value;
  throw new ValueError(`invalid generation ${value}: it must be 0, 1 or 2`);
}

function withArityCheck(name: ModuleName, body: (...args: never[]) => unknown, profile: Profile) {
  const [least, most] = arityOf(name, profile);
  return (...args: never[]): unknown => {
    checkArity(name, args.length, least, most);
    return body(...args);
  };
}

function arityOf(name: ModuleName, profile: Profile): [least: number, most: number] {
  switch (name) {
    case "collect":
      return [0, profile.collectTakesGeneration ? 1 : 0];
    case "get_objects":
      return [0, profile.getObjectsTakesGeneration ? 1 : 0];
    case "set_threshold":
      return [1, 3];
    case "get_referrers":
    case "get_referents":
      return [0, Infinity];
    case "set_debug":
    case "is_tracked":
    case "is_finalized":
      return [1, 1];
    default:
      return [0, 0];
  }
}
