import type { ObjectRules } from "@pygc/core/internal";
import type { ModuleName } from "./names.ts";

/** A name that `createGc` takes. */
export type ProfileName =
  | "2.2"
  | "2.7"
  | "3.8"
  | "3.9"
  | "3.10"
  | "3.11"
  | "3.12"
  | "3.13"
  | "3.13-generational"
  | "3.14"
  | "3.14-generational"
  | "3.15";

/** One version's behaviour, as data. Logic reads these fields and never a version number. */
export interface Profile extends ObjectRules {
  /** The first release that runs this profile, if any release does. */
  readonly firstRelease: readonly [major: number, minor: number, micro: number] | null;
  /** The real interpreter that it is compared with, or `null` for its documentation alone. */
  readonly checkedAgainst: string | null;
  /** The names that the module has. */
  readonly names: readonly ModuleName[];
  /** How the old objects are collected. */
  readonly policy: "generational" | "incremental";
  /** The thresholds at the start. */
  readonly thresholds: readonly [number, number, number];
  /** An automatic full collection waits until the old objects have grown by a quarter. */
  readonly defersFullCollections: boolean;
  /** `collect` takes a generation. */
  readonly collectTakesGeneration: boolean;
  /** `get_objects` takes a generation. */
  readonly getObjectsTakesGeneration: boolean;
  /** `get_objects`, `get_referrers` and `get_referents` raise audit events. */
  readonly raisesAuditEvents: boolean;
  /** Callback `info` and `get_stats` also have `candidates` and `duration`. */
  readonly reportsCandidates: boolean;
  /** Debug output is Python 2's, filtered by `DEBUG_INSTANCES` and `DEBUG_OBJECTS`. */
  readonly filtersDebugOutput: boolean;
  /** The last line of `DEBUG_STATS` comes after the "stop" callbacks. */
  readonly printsStatsLast: boolean;
  /** What debug output calls a weakref. */
  readonly weakrefTypeName: string;
  /** Shutting down with objects in `garbage` gives a `ResourceWarning`. */
  readonly warnsAtShutdown: boolean;
  /** The interpreter can be built without the cycle detector. */
  readonly hasOptionalDetector: boolean;
}
