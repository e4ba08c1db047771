// The suite and the fuzzer against real CPython, with no Python installed.

import assert from "node:assert/strict";
import { conformance, pyodide } from "../../../scripts/pythons/commands.ts";

// The earlier versions are checked on native interpreters, which are several times faster.
for (const version of ["3.14", "3.15"]) {
  Deno.test(`Pyodide's CPython ${version} passes its profile, and agrees with it`, async () => {
    const command = ["--timeout", "120", "--", ...pyodide(version)];
    const [suite, fuzz] = await Promise.all([
      conformance("run", ...command),
      conformance("fuzz", "--seed", "1", "--count", "100", ...command),
    ]);
    assert.match(
      suite.stdout,
      new RegExp(`profile ${version}: \\d{3} passed, 0 failed, \\d+ skipped\n$`),
    );
    assert.match(fuzz.stdout, /agree on 100 scenarios \(seed 1\)\n$/);
  });
}

Deno.test("a released 3.13 fails profile 3.13, and is told why", async () => {
  const { status, stdout } = await conformance(
    "run",
    "--profile",
    "3.13",
    "--claim",
    "collect.increment",
    "--",
    ...pyodide("3.13"),
  );
  assert.match(stdout, /runs profile 3.13-generational, not 3.13.*withdrawn before 3.13.0/);
  assert.equal(status, 1);
});
