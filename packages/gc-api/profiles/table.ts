// Each profile is the one before it, with what changed.

import { NAMES_2_2, NAMES_2_7, NAMES_3_8, NAMES_3_9 } from "./names.ts";
import type { Profile, ProfileName } from "./profile.ts";

const V2_2: Profile = {
  firstRelease: [2, 2, 0],
  checkedAgainst: null,
  names: NAMES_2_2,
  policy: "generational",
  thresholds: [700, 10, 10],
  defersFullCollections: false,
  collectTakesGeneration: false,
  getObjectsTakesGeneration: false,
  raisesAuditEvents: false,
  reportsCandidates: false,
  filtersDebugOutput: true,
  printsStatsLast: false,
  weakrefTypeName: "weakref",
  warnsAtShutdown: false,
  hasOptionalDetector: true,
  finalizersAreLegacy: true,
  keepsAttributesInDict: true,
  untracksTuples: false,
  untracksTuplesBeforeScan: false,
  untracksTuplesAtBirth: false,
  untracksDicts: false,
  visitsKeysFirst: true,
  collectsBeforeTracking: true,
  clearsGarbageWeakrefs: false,
  clearsPlainWeakrefsLate: false,
  resurrectionKeepsAll: false,
  countsGarbageEarly: true,
  maxDeathDepth: 50,
  instancesWaitSooner: true,
  countsOnlyTracked: false,
};

const V2_7: Profile = {
  ...V2_2,
  firstRelease: [2, 7, 0],
  checkedAgainst: "CPython 2.7.18",
  names: NAMES_2_7,
  defersFullCollections: true,
  collectTakesGeneration: true,
  hasOptionalDetector: false,
  untracksTuples: true,
  untracksDicts: true,
};

const V3_8: Profile = {
  ...V2_7,
  firstRelease: [3, 8, 0],
  checkedAgainst: "CPython 3.8.18",
  names: NAMES_3_8,
  getObjectsTakesGeneration: true,
  raisesAuditEvents: true,
  filtersDebugOutput: false,
  warnsAtShutdown: true,
  finalizersAreLegacy: false,
  visitsKeysFirst: false,
  clearsGarbageWeakrefs: true,
  resurrectionKeepsAll: true,
  countsGarbageEarly: false,
  instancesWaitSooner: false,
};

const V3_9: Profile = {
  ...V3_8,
  firstRelease: [3, 9, 0],
  checkedAgainst: "CPython 3.9.18",
  names: NAMES_3_9,
  resurrectionKeepsAll: false,
};

const V3_10: Profile = {
  ...V3_9,
  firstRelease: [3, 10, 0],
  checkedAgainst: "CPython 3.10.13",
  weakrefTypeName: "weakref.ReferenceType",
};

const V3_11: Profile = {
  ...V3_10,
  firstRelease: [3, 11, 0],
  checkedAgainst: "CPython 3.11.7",
  keepsAttributesInDict: false,
};

const V3_12: Profile = {
  ...V3_11,
  firstRelease: [3, 12, 0],
  checkedAgainst: "CPython 3.12.1",
  collectsBeforeTracking: false,
};

const V3_13_GENERATIONAL: Profile = {
  ...V3_12,
  firstRelease: [3, 13, 0],
  checkedAgainst: "CPython 3.13.0",
  thresholds: [2000, 10, 10],
  maxDeathDepth: Infinity,
};

const INCREMENTAL = {
  policy: "incremental",
  thresholds: [2000, 10, 0],
  defersFullCollections: false,
  printsStatsLast: true,
} as const;

const V3_13: Profile = {
  ...V3_13_GENERATIONAL,
  ...INCREMENTAL,
  firstRelease: null,
  checkedAgainst: null,
};

const V3_14_GENERATIONAL: Profile = {
  ...V3_13_GENERATIONAL,
  firstRelease: [3, 14, 5],
  checkedAgainst: "CPython 3.14.8",
  untracksTuplesAtBirth: true,
  untracksDicts: false,
};

const V3_14: Profile = {
  ...V3_14_GENERATIONAL,
  ...INCREMENTAL,
  firstRelease: [3, 14, 0],
  checkedAgainst: "CPython 3.14.2",
  untracksTuplesBeforeScan: true,
  countsOnlyTracked: true,
};

const V3_15: Profile = {
  ...V3_14_GENERATIONAL,
  firstRelease: [3, 15, 0],
  checkedAgainst: "CPython 3.15.1",
  reportsCandidates: true,
  clearsPlainWeakrefsLate: true,
};

/** Every profile, oldest first. */
export const PROFILE_TABLE: Readonly<Record<ProfileName, Profile>> = {
  "2.2": V2_2,
  "2.7": V2_7,
  "3.8": V3_8,
  "3.9": V3_9,
  "3.10": V3_10,
  "3.11": V3_11,
  "3.12": V3_12,
  "3.13": V3_13,
  "3.13-generational": V3_13_GENERATIONAL,
  "3.14": V3_14,
  "3.14-generational": V3_14_GENERATIONAL,
  "3.15": V3_15,
};
