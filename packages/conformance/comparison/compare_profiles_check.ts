import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { profileFor, type ProfileName, profiles } from "@pygc/gc-api";
import type { Profile } from "../../gc-api/profiles/profile.ts";
import { PROFILE_TABLE } from "../../gc-api/profiles/table.ts";
import { conformance } from "../testing/program.ts";
import { compareProfiles } from "./compare_profiles.ts";
import { COMPARED_CASES } from "./compared_cases.ts";
import type { Difference } from "./difference.ts";
import { normalize, runOn } from "./sides.ts";
import { WORDINGS } from "./wording.ts";

/** The fields that no scenario can observe, and why. */
const UNOBSERVABLE: Partial<Record<keyof Profile, string>> = {
  firstRelease: "It maps versions to profiles, and is no behaviour.",
  checkedAgainst: "It is a record, and no behaviour.",
  hasOptionalDetector: "It is about making the module, which comes before the first step.",
  visitsKeysFirst: "A scenario's keys are numbers, which have no labels and no finalizers.",
  countsGarbageEarly: "Only a hook that frees garbage shows it. A scenario's weakref callbacks " +
    "free nothing, and the profiles that have it run no finalizer in a collection.",
};

const NEIGHBOURS = profiles.slice(1).map((name, i) => [profiles[i]!, name] as const);
const cache = new Map<string, Difference[]>();

function compared(first: ProfileName, second: ProfileName): Difference[] {
  const key = `${first} ${second}`;
  if (!cache.has(key)) cache.set(key, compareProfiles(first, second));
  return cache.get(key)!;
}

function idsOf(differences: readonly Difference[]): string[] {
  return differences.map(({ id }) => id);
}

/** Compares two profiles after temporarily making them agree on one field. */
function comparedWithout(field: keyof Profile, first: ProfileName, second: ProfileName) {
  const profile = PROFILE_TABLE[first];
  const original = profile[field];
  Object.assign(profile, { [field]: PROFILE_TABLE[second][field] });
  try {
    return compareProfiles(first, second);
  } finally {
    Object.assign(profile, { [field]: original });
  }
}

Deno.test("every field that a scenario can observe is the cause of an entry", () => {
  for (const field of Object.keys(PROFILE_TABLE["3.12"]) as (keyof Profile)[]) {
    if (field in UNOBSERVABLE) continue;
    const isCause = NEIGHBOURS.some(([first, second]) => {
      if (`${PROFILE_TABLE[first][field]}` === `${PROFILE_TABLE[second][field]}`) return false;
      const left = idsOf(comparedWithout(field, first, second));
      return idsOf(compared(first, second)).some((id) => !left.includes(id));
    });
    assert.ok(isCause, `no entry goes away when two profiles agree on ${field}`);
  }
});

Deno.test("each difference has a wording, appears once, and has a scenario that shows it", () => {
  const worded = ["names", "default-thresholds", ...WORDINGS.map(({ id }) => id)];
  for (const sides of [...NEIGHBOURS, ["2.2", "3.14"], ["2.7", "3.15"]] as const) {
    const ids = idsOf(compared(sides[0], sides[1]));
    assert.notDeepEqual(ids, []);
    assert.deepEqual(ids, [...new Set(worded)].filter((id) => ids.includes(id)), `${sides}`);
    for (const { id, scenario, results, python } of compared(sides[0], sides[1])) {
      const [first, second] = runOn(sides, scenario);
      assert.notDeepEqual(first.trace, second.trace, id);
      assert.notEqual(results[0], results[1], id);
      assert.doesNotMatch(results.join(), /0x[\da-f]|\ds elapsed/, id);
      assert.ok(python.split("\n").length <= 25, `${id} is long:\n${python}`);
    }
  }
  for (const { shownBy } of WORDINGS) assert.ok(COMPARED_CASES.some(({ id }) => id === shownBy));
});

Deno.test("a case with no wording is still listed", () => {
  const wordings = WORDINGS as typeof WORDINGS[number][];
  const all = wordings.splice(0);
  try {
    assert.deepEqual(idsOf(compareProfiles("3.10", "3.11")), ["collect.attribute-dict/separate"]);
  } finally {
    wordings.push(...all);
  }
});

Deno.test("swapping the profiles swaps only the results", () => {
  assert.deepEqual(
    compareProfiles("3.8", "2.7"),
    compared("2.7", "3.8").map((each) => ({ ...each, results: each.results.toReversed() })),
  );
  assert.deepEqual(compareProfiles("3.12", "3.12"), []);
  assert.throws(() => compareProfiles("3.12", "3.7" as ProfileName), /no profile "3.7"/);
});

Deno.test("a result that depends on pygc's increments says so", () => {
  const caveats = compared("3.12", "3.13").filter(({ summary }) =>
    summary.includes("the result for 3.13 depends on pygc's own increments")
  );
  assert.deepEqual(idsOf(caveats), ["automatic-increments", "collect-one"]);
});

const version = spawnSync("python3", ["--version"], { encoding: "utf8" }).stdout ?? "";

Deno.test({
  name: "the programs print their results on python3 (skipped unless it is CPython 3.9 to 3.13)",
  ignore: !/^Python 3\.(9|1[0-3])\.\d+\s*$/.test(version),
  fn() {
    const profile = profileFor(version);
    // This finds the real executable, because a version manager's shim is slow to start.
    const path = spawnSync("python3", ["-c", "import sys; print(sys.executable)"]).stdout;
    const differences = [...compared(profile, "2.7"), ...compared(profile, "3.14")];
    for (const { id, python, results } of differences) {
      const program = `import sys; sys.stderr = sys.stdout\n${python}`;
      const { stdout, stderr } = spawnSync(`${path}`.trim(), ["-W", "always", "-c", program], {
        encoding: "utf8",
      });
      const lines = (stdout + stderr).trim().replace(/^\S+:\d+: /, "").split("\n");
      assert.equal(lines.map(normalize).join("\n") || "(nothing)", results[0], id);
    }
  },
});

Deno.test("compare takes releases, and exits as diff does", () => {
  const differing = conformance("compare", "3.13", "Python 3.12.4", "--json");
  const { profiles, notes, differences } = JSON.parse(differing.stdout);
  assert.deepEqual([differing.status, profiles], [1, ["3.13", "3.12"]]);
  assert.match(notes.join(), /no 3\.13\.x runs.*Python 3\.12\.4 runs the profile 3\.12/);
  assert.deepEqual(differences[0].results, ["(2000, 10, 0)", "(700, 10, 10)"]);

  const text = conformance("compare", "3.8", "3.9").stdout;
  assert.match(text, /^2 differences between 3.8 and 3.9.\n\n1. +3.9 has gc.is_finalized, which/);
  assert.match(text, /3.8: \(nothing\)\n +3.9: is_finalized/);

  const same = conformance("compare", "3.12", "3.12.1");
  assert.deepEqual([same.status, /^No differences/m.test(same.stdout)], [0, true]);

  const unknown = conformance("compare", "3.12", "3.7");
  assert.deepEqual([unknown.status, unknown.stdout], [2, ""]);
  assert.match(unknown.stderr, /"3.7".*The profiles are 2.2, 2.7/);
});
