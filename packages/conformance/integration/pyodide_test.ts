// A quick comparison with real CPython that needs no Python. pyodide_check.ts is the thorough one.

import assert from "node:assert/strict";
import { conformance, pyodide } from "../../../scripts/pythons/commands.ts";

Deno.test("profile 3.12 agrees with Pyodide's CPython on random scenarios", async () => {
  const { stdout } = await conformance(
    "fuzz",
    "--seed",
    "2",
    "--count",
    "30",
    "--",
    ...pyodide("3.12"),
  );
  assert.match(stdout, /agree on 30 scenarios \(seed 2\)\n$/);
});
