// Writes docs/profiles.md from the table of profiles.

import type { Profile } from "../packages/gc-api/profiles/profile.ts";
import { PROFILE_TABLE } from "../packages/gc-api/profiles/table.ts";
import { table } from "./markdown.ts";

type Switch = { [K in keyof Profile]: Profile[K] extends boolean ? K : never }[keyof Profile];

const SWITCHES: Record<Switch, string> = {
  finalizersAreLegacy: "A finalizer runs at every death by count, and makes a cycle uncollectable",
  resurrectionKeepsAll: "One resurrection keeps all of that collection's garbage, uncounted",
  countsGarbageEarly: "Garbage is counted before the weakref callbacks run",
  clearsGarbageWeakrefs: "A weakref that is itself garbage is cleared",
  clearsPlainWeakrefsLate: "Weakrefs without a callback work until the finalizers have run",
  keepsAttributesInDict: "Free attributes are in a dict that counts as an object",
  untracksTuples: "A collection untracks surviving tuples of atoms",
  untracksTuplesBeforeScan: "It also untracks the young ones before the scan",
  untracksTuplesAtBirth: "A tuple of atoms is born untracked",
  countsOnlyTracked: "An untracked tuple is not in count 0",
  instancesWaitSooner: "A dying instance reaches the nesting limit one level before a container",
  untracksDicts: "A dict of atoms is untracked",
  visitsKeysFirst: "A dict reports each key, before its value",
  collectsBeforeTracking: "An automatic collection runs before the new object is tracked",
  defersFullCollections: "An automatic full collection waits for a quarter's growth",
  collectTakesGeneration: "`collect` takes a generation",
  getObjectsTakesGeneration: "`get_objects` takes a generation",
  raisesAuditEvents: "There are audit events",
  reportsCandidates: "Callbacks and `get_stats` have `candidates` and `duration`",
  filtersDebugOutput: "`DEBUG_INSTANCES` and `DEBUG_OBJECTS` filter debug output",
  printsStatsLast: "`DEBUG_STATS` prints its last line after the callbacks",
  warnsAtShutdown: "Shutdown warns of `gc.garbage`",
  hasOptionalDetector: "`{ cycleDetector: false }` raises `ImportError`",
};

/** Where releases that share a profile are known to differ. */
const PATCH_DIFFERENCES = [
  ["Releases", "What they do", "What the profile does"],
  ["3.8.0 to 3.8.8, 3.9.0 to 3.9.2", "Raise no audit events", "Raises them"],
  [
    "3.14.0",
    "Tracks a tuple of atoms at birth, and has every tuple in count 0",
    "Leaves it untracked and uncounted, as 3.14.2 does",
  ],
  ["3.14.0", "Prints no `done` line under `DEBUG_STATS`", "Prints it, as 3.14.2 does"],
  [
    "3.13.16, 3.14.4, 3.14.5, 3.14.8",
    "Clear a weakref that a cycle's finalizer makes, without its callback",
    "Calls the callback",
  ],
];

const rows = Object.entries(PROFILE_TABLE);
const code = (text: string) => `\`${text}\``;

/** The profiles of which something is true, with runs shortened. */
function where(holds: (profile: Profile) => boolean): string {
  const runs: string[][] = [[]];
  for (const [name, profile] of rows) {
    if (holds(profile)) runs.at(-1)!.push(code(name));
    else runs.push([]);
  }
  return runs.flatMap((run) => run.length > 2 ? [`${run[0]} to ${run.at(-1)}`] : run).join(", ");
}

function namesTable(): string {
  const byProfiles = Map.groupBy(
    new Set(rows.flatMap(([, profile]) => profile.names)),
    (name) => where((profile) => profile.names.includes(name)),
  );
  return table([
    ["Names", "Profiles"],
    ...[...byProfiles].map(([profiles, names]) => [names.map(code).join(", "), profiles]),
  ]);
}

export function profilesPage(): string {
  const overview = rows.map(([name, profile]) => [
    code(name),
    profile.policy,
    profile.thresholds.join(", "),
    profile.firstRelease?.join(".") ?? "none",
    profile.checkedAgainst ?? "its documentation alone",
  ]);
  const differences = Object.entries(SWITCHES)
    .map(([field, meaning]) => [meaning, where((profile) => profile[field as Switch])]);
  const nesting = [...new Set(rows.map(([, profile]) => profile.maxDeathDepth))].map((depth) => [
    depth === Infinity ? "Deaths nest to any depth" : `Deaths nested beyond ${depth} are put off`,
    where((profile) => profile.maxDeathDepth === depth),
  ]);
  const weakrefs = where((profile) => profile.weakrefTypeName !== "weakref");
  return `<!-- Written by \`deno task generate\`. Edit scripts/profiles_page.ts or the table of profiles. -->

# Profiles

\`createGc(name)\` takes a profile, and \`profiles\` lists them. \`profileFor(version)\` gives the profile
that a released interpreter runs.

\`\`\`ts
import assert from "node:assert/strict";
import { createGc, profileFor } from "@pygc/gc-api";

const gc = createGc(profileFor("Python 3.13.2"));
assert.equal(gc.heap.profile, "3.13-generational");
\`\`\`

${table([["Profile", "Collector", "Thresholds", "First release", "Checked against"], ...overview])}

The 3.13 documentation describes an incremental collector that was withdrawn before 3.13.0. It
shipped in 3.14.0 and was withdrawn again in 3.14.5. \`3.13\` is that documented collector. Which old
objects fall into which increment is pygc's own choice and not CPython's: see
[how a collection works](collection.md#increments).

Where its documentation is silent, \`2.2\` follows 2.7.18, and \`3.13\` follows 3.13.0 for objects and
3.14.2 for counts and output.

## Names

${namesTable()}

## Behaviour

${
    table([["Rule", "Profiles"], ...differences, ...nesting, [
      "Debug output calls a weakref `weakref.ReferenceType`",
      weakrefs,
    ]])
  }

## Patch releases

A profile follows the release that it is checked against, and passes over these known differences.
The first comes from CPython's change log, and the others were seen by running those releases.

${table(PATCH_DIFFERENCES)}
`;
}
