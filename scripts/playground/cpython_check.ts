// These tests check that typed programs print what real CPython prints, and fail where it fails.

import assert from "node:assert/strict";
import { profileFor, type ProfileName } from "@pygc/gc-api";
import { pyodide, PYODIDE_PROFILES } from "../pythons/commands.ts";
import { supportedPythons } from "../pythons/native.ts";
import { SAMPLES } from "./python/samples.ts";
import { outcomeOnProfile, outcomesOnCPython } from "./testing/cpython.ts";

const PRELUDE = `import gc, sys, weakref
class Node:
    def __init__(self, name):
        self.name = name
    def __del__(self):
        print("del", self.name)
`;

/** In the file, each program follows a line of `###` and its title. */
const PROGRAMS: readonly (readonly [title: string, source: string])[] = [
  ...Object.entries(SAMPLES),
  ...Deno.readTextFileSync(new URL("testing/programs.txt", import.meta.url))
    .replaceAll("\r", "").split(/^### /m).slice(1)
    .map((text) => [text.split("\n")[0]!, `${PRELUDE}# ${text}`] as const),
];

const PYTHONS: readonly { name: string; command: string[]; profile: ProfileName }[] = [
  ...supportedPythons().map(({ path, version }) => ({
    name: `CPython ${version}`,
    command: [path],
    profile: profileFor(version),
  })),
  ...(["3.14", "3.15"] as const).map((version) => ({
    name: `Pyodide's CPython ${version}`,
    command: pyodide(version),
    profile: PYODIDE_PROFILES[version],
  })),
];

for (const { name, command, profile } of PYTHONS) {
  Deno.test(`typed programs do on ${profile} what they do on ${name}`, async () => {
    const programs = PROGRAMS.filter(([title]) => profile !== "2.7" || !title.endsWith("Python 3"));
    const expected = await outcomesOnCPython(command, programs.map(([, source]) => source));
    assert.deepEqual(
      Object.fromEntries(programs.map(([title, text]) => [title, outcomeOnProfile(profile, text)])),
      Object.fromEntries(programs.map(([title], i) => [title, expected[i]])),
    );
  });
}
