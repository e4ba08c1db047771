// The driver starts on Pythons whose `sys` and standard library are far from CPython's.

import assert from "node:assert/strict";
import { CHROMIUM } from "../../../scripts/chromium.ts";
import { conformance, script } from "../../../scripts/pythons/commands.ts";

for (const name of ["micropython", "skulpt", "brython"]) {
  const ignore = name === "brython" && !CHROMIUM;
  Deno.test({
    name: `${name} gets a report${ignore ? " (needs Chromium)" : ""}`,
    ignore,
    async fn() {
      const { stdout, stderr } = await conformance(
        ...["run", "--profile", "3.8", "--case", "debug.flags/combined", "--timeout", "120"],
        ...["--", ...script(`scripts/pythons/${name}.ts`)],
      );
      assert.match(stdout, new RegExp(`^${name} .*, profile 3.8: \\d+ passed`, "im"), stderr);
    },
  });
}
