import {
  ALL,
  cpython,
  documented,
  type Entry,
  PYTHON_2,
  PYTHON_3,
  type Script,
  since,
} from "./define.ts";

function has(names: string, present = true): Script {
  return names.split(" ").flatMap((name): Script => [["has", name], `has ${present}`]);
}

/** The module's names, and reference counting without the collector. */
export const MODULE_NAMES: readonly Entry[] = [
  documented("module.names", {
    anchor: "module-gc",
    profiles: ALL,
    text: "The module has every name in its documentation.",
  }, {
    "basics": has(
      "enable disable isenabled collect set_debug get_debug set_threshold get_threshold garbage " +
        "DEBUG_STATS DEBUG_COLLECTABLE DEBUG_UNCOLLECTABLE DEBUG_SAVEALL DEBUG_LEAK",
    ),
    "debug-filters": { profiles: PYTHON_2, script: has("DEBUG_INSTANCES DEBUG_OBJECTS") },
    "inspection": {
      profiles: since("2.7"),
      script: has("get_count get_objects get_referrers get_referents is_tracked"),
    },
    "monitoring": {
      profiles: PYTHON_3,
      script: has("callbacks get_stats freeze unfreeze get_freeze_count"),
    },
    "is-finalized": { profiles: since("3.9"), script: has("is_finalized") },
  }),
  cpython("module.other-names", {
    anchor: "module-gc",
    profiles: since("2.7"),
    text: "The module lacks the names that only other versions have.",
  }, {
    "python-2": {
      profiles: ["2.7"],
      script: [...has("collect"), ...has("callbacks freeze get_stats", false)],
    },
    "python-3": {
      profiles: PYTHON_3,
      script: [...has("collect"), ...has("DEBUG_INSTANCES DEBUG_OBJECTS", false)],
    },
    "is-finalized": {
      profiles: ["3.8"],
      script: [...has("freeze"), ...has("is_finalized", false)],
    },
  }),
  documented("module.counting", {
    anchor: "module-gc",
    profiles: ALL,
    text:
      "Reference counting frees what is in no cycle, so a program without cycles can do without the collector.",
  }, {
    "chain": {
      assumesRefcounting: true,
      script: [
        ["object", "a", "log"],
        ["object", "b", "log"],
        ["store", "a", 0, "b"],
        ["del", "b"],
        ["finalized"],
        "finalized",
        ["del", "a"],
        ["finalized"],
        "finalized a b",
      ],
    },
  }),
];
