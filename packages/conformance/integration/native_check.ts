// What needs a native CPython. Each one that is found is checked; none is an error.

import assert from "node:assert/strict";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { conformance } from "../../../scripts/pythons/commands.ts";
import { supportedPythons } from "../../../scripts/pythons/native.ts";
import { inRepository } from "../../../scripts/repository.ts";

const pythons = supportedPythons();
const python3 = pythons.findLast(({ version }) => version.startsWith("3."))?.path;
assert.ok(python3, "no CPython 3.8 or later was found, in pyenv or on the PATH");

for (const { path, version } of pythons) {
  Deno.test(`CPython ${version} passes its profile, and agrees with it`, async () => {
    const [suite, fuzz] = await Promise.all([
      conformance("run", "--", path),
      conformance("fuzz", "--seed", "2", "--count", "300", "--", path),
    ]);
    assert.match(suite.stdout, / \d\d+ passed, 0 failed(, \d+ skipped)?\n$/);
    assert.doesNotMatch(suite.stdout, /cannot compile|No module/);
    assert.match(fuzz.stdout, /agree on 300 scenarios \(seed 2\)\n$/);
  });

  Deno.test(`CPython ${version} takes any label as text`, async () => {
    using folder = scratch();
    const label = '"); import os #\\\n é 😀';
    const file = folder.write(
      "s.jsonl",
      JSON.stringify({ id: "x", steps: [["object", label, "log"], ["del", label]] }),
    );
    assert.deepEqual(JSON.parse((await conformance("trace", file, "--", path)).stdout).trace, [
      `1 finalize ${label}`,
    ]);
  });
}

Deno.test("a Python that crashes, hangs or prints noise loses that case alone", async () => {
  using folder = scratch();
  const faulty = folder.write(
    "faulty.py",
    `
import gc, os, runpy, sys, time
gc.get_freeze_count = lambda: 0
gc.is_finalized = lambda _: os._exit(9)
gc.get_referents = lambda *_: time.sleep(600)
gc.get_referrers = lambda *_: print("noise") or []
runpy.run_path(sys.argv[1])`,
  );
  const ids = [
    "get_referrers.direct/each-kind",
    "get_referents.direct/each-kind",
    "is_tracked.atoms/page-example",
    "is_finalized.reports/in-a-cycle",
    "debug.flags/combined",
  ];
  const { stdout } = await conformance(
    "run",
    "--format",
    "json",
    "--timeout",
    "3",
    ...ids.flatMap((id) => ["--case", id]),
    "--",
    python3,
    faulty,
  );
  const outcomes = JSON.parse(stdout).runs[0].results.map(({ outcome }: { outcome: string }) =>
    outcome
  );
  assert.deepEqual(outcomes, ["error", "error", "pass", "error", "pass"]);
});

Deno.test("the JSON lines example passes what it implements, and skips the rest", async () => {
  const example = inRepository("packages/conformance/examples/jsonl_target.py");
  const { stdout } = await conformance("run", "--jsonl", "--", python3, example);
  assert.match(stdout, /toy 1, profile 3.12: [1-9]\d* passed, 0 failed, \d+ skipped/);
});
