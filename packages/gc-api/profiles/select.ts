import { ValueError } from "@pygc/core";
import type { Profile, ProfileName } from "./profile.ts";
import { PROFILE_TABLE } from "./table.ts";

/** The names that `createGc` takes, oldest first. */
export const profiles: readonly ProfileName[] = Object.freeze(
  Object.keys(PROFILE_TABLE) as ProfileName[],
);

const CHOICES = `The profiles are ${profiles.join(", ")}`;
const VERSION = /^(?:c?python[\s-]*|v)?(\d+)\.(\d+)(?:\.(\d+))?(?!\.?\d)/i;
const FREE_THREADED = /free-?thread|\d\.\d[\d.]*(?:(?:a|b|rc)\d+)?td?\b/i;

export function profileNamed(name: ProfileName): Profile {
  checkString(name, "a profile");
  if (profiles.includes(name)) return PROFILE_TABLE[name];
  const match = releaseProfile(name);
  const hint = match
    ? ` For that release, profileFor(${JSON.stringify(name)}) gives "${match}".`
    : "";
  throw new ValueError(`there is no profile ${JSON.stringify(name)}.${hint} ${CHOICES}`);
}

/**
 * The profile that a released interpreter runs. No release runs `"3.13"`, the incremental collector
 * that the 3.13 documentation describes. A version with no third number means its first release.
 *
 * @param version As `python --version` or `sys.version` gives it.
 * @returns The name to give to `createGc`.
 * @throws {ValueError} If no profile follows that version, or it is a free-threaded build.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { profileFor } from "@pygc/gc-api";
 *
 * assert.equal(profileFor("Python 3.12.1"), "3.12");
 * assert.equal(profileFor("3.13.2"), "3.13-generational");
 * ```
 */
export function profileFor(version: string): ProfileName {
  checkString(version, "a version");
  if (FREE_THREADED.test(version)) {
    throw new ValueError(
      `${JSON.stringify(version)} is a free-threaded build, whose collector has no generations. ` +
        "No profile follows it",
    );
  }
  const name = releaseProfile(version);
  if (name) return name;
  throw new ValueError(
    `there is no profile for the version ${JSON.stringify(version)}. ` +
      `A version looks like "3.12.1" or "Python 3.13.0rc2". ${CHOICES}`,
  );
}

/** The last profile of the version's series whose first release it has reached. */
function releaseProfile(version: string): ProfileName | undefined {
  const [, major, minor, micro = "0"] = VERSION.exec(version.trim()) ?? [];
  return profiles.findLast((name) => {
    const first = PROFILE_TABLE[name].firstRelease;
    return first?.[0] === Number(major) && first[1] === Number(minor) && first[2] <= Number(micro);
  });
}

function checkString(value: unknown, what: string): void {
  if (typeof value === "string") return;
  const why = typeof value === "number" ? ` As a number, 3.10 is 3.1; you passed ${value}.` : "";
  throw new TypeError(`pass ${what} as a string, such as "3.10".${why} ${CHOICES}`);
}
