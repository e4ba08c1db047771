// The names of each edition of the module.

const ALWAYS = [
  "enable",
  "disable",
  "isenabled",
  "collect",
  "set_debug",
  "get_debug",
  "set_threshold",
  "get_threshold",
  "garbage",
  "DEBUG_STATS",
  "DEBUG_COLLECTABLE",
  "DEBUG_UNCOLLECTABLE",
  "DEBUG_SAVEALL",
  "DEBUG_LEAK",
] as const;
const DEBUG_FILTERS = ["DEBUG_INSTANCES", "DEBUG_OBJECTS"] as const;
const INSPECTION = [
  "get_count",
  "get_objects",
  "get_referrers",
  "get_referents",
  "is_tracked",
] as const;
const MONITORING = ["callbacks", "get_stats"] as const;
const FREEZING = ["freeze", "unfreeze", "get_freeze_count"] as const;

export const NAMES_2_2 = [...ALWAYS, ...DEBUG_FILTERS] as const;
export const NAMES_2_7 = [...NAMES_2_2, ...INSPECTION] as const;
export const NAMES_3_8 = [...ALWAYS, ...INSPECTION, ...MONITORING, ...FREEZING] as const;
export const NAMES_3_9 = [...NAMES_3_8, "is_finalized"] as const;

/** A name that the module has in some version of Python. */
export type ModuleName = (typeof NAMES_2_7 | typeof NAMES_3_9)[number];
