// The native CPythons, from 3.8 on, that the debugger is tested and measured on.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { supportedPythons } from "./native.ts";

/** The latest release of each minor version, oldest first. */
export const PYTHONS = [
  ...new Map(supportedPythons().map((each) => [each.version.split(".", 2).join("."), each]))
    .values(),
].filter(({ version }) => version.startsWith("3."));
assert.ok(PYTHONS.length > 0, "no CPython 3.8 or later was found, in pyenv or on the PATH");

export const NEWEST = PYTHONS.at(-1)!.path;
export const OLDEST_AND_NEWEST = [...new Set([PYTHONS[0]!, PYTHONS.at(-1)!])];

/** The system's comes first, since that is where its package manager installs. */
export function pythonWith(...modules: string[]): string {
  const found = ["/usr/bin/python3", ...PYTHONS.map(({ path }) => path)]
    .find((path) => spawnSync(path, ["-c", `import ${modules.join()}`]).status === 0);
  assert.ok(found, `no CPython 3 has ${modules.join(" and ")}`);
  return found;
}
