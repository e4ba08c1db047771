// The scenario format. docs/scenarios.md says what each step does.

/** The format version that this release writes. A scenario with no version is version 1. */
export const SCENARIO_VERSION = 1;

/** Limits on the size of a scenario. */
export const LIMITS = {
  steps: 100_000,
  events: 100_000,
  nameLength: 200,
  /** The largest number of objects or collections that one step can ask for. */
  repeats: 1_000_000,
} as const;

/** What an object's finalizer does after it emits its event. */
export type Finalizer =
  | "log"
  | "resurrect"
  | "unlink"
  | "collect"
  | "allocate"
  | "legacy"
  | "throw"
  | "peek"
  | "watch";

/** What a member of `gc.callbacks` does after it emits its event. */
export type CallbackAction = "log" | "throw" | "collect" | "keys" | "rescue";

/** The index of one of a container's three slots. */
export type Slot = 0 | 1 | 2;

/** One instruction of a scenario. The strings after the first are mostly names of variables. */
export type Step =
  | readonly [op: "object" | "instance", name: string, finalizer: Finalizer | null]
  | readonly [op: "list" | "dict" | "set", name: string]
  | readonly [op: "tuple", name: string, items: readonly (string | null)[]]
  | readonly [op: "weakref", name: string, target: string, callback: boolean | "throw"]
  | readonly [op: "store", holder: string, slot: Slot, value: string | null]
  | readonly [op: "add_key", dict: string, key: string]
  | readonly [op: "append", holder: string, gap: number, value: string]
  | readonly [op: "ring", holder: string, count: number]
  | readonly [op: "del" | "recover", name: string]
  | readonly [op: "is_tracked" | "is_finalized" | "refcount" | "deref", name: string]
  | readonly [op: "get_referrers" | "get_referents", name: string, ...more: string[]]
  | readonly [op: "collect" | "get_objects", generation: number | null]
  | readonly [op: "collect_times", generation: number, times: number]
  | readonly [op: "set_debug" | "debug_is", flags: number | readonly string[]]
  | readonly [op: "call", name: string, ...args: (string | number | boolean | null)[]]
  | readonly [op: "has" | "constant", name: string]
  | readonly [op: "add_callback", label: string, action: CallbackAction]
  | readonly [op: "audit", action: "log" | "veto"]
  | readonly [op: "cycles", count: number]
  | readonly [op: "churn", count: number, kept: number]
  | readonly [op: "garbage" | "clear_garbage" | "release" | "drop_cycles" | "freeze" | "unfreeze"]
  | readonly [op: "get_stats" | "stats_keys" | "get_freeze_count" | "lists_itself"]
  | readonly [op: "finalized" | "printed" | "remove_callback" | "shutdown"];

/** A small heap program, as data that any collector can run. */
export interface Scenario {
  /** Names the scenario in output. */
  readonly id: string;
  /** Switches automatic collection on, with these thresholds. */
  readonly thresholds?: readonly [number, number, number];
  /** The steps to run, in order. */
  readonly steps: readonly Step[];
}

/** What happened when a scenario ran. */
export interface Run {
  /** The events in order, each as the index of its step, a space, and the event's text. */
  readonly trace: readonly string[];
  /** Why the scenario stopped early, if a step raised an error. */
  readonly stopped?: string;
}
