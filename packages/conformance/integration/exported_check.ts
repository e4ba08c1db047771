// The Python that the suite hands to people: the unittest file, and the file of each case.

import assert from "node:assert/strict";
import { profileFor } from "@pygc/gc-api";
import { loadAllCases } from "../python/all_cases.ts";
import { selectCases } from "../suite/select.ts";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { conformance, run } from "../../../scripts/pythons/commands.ts";
import { supportedPythons } from "../../../scripts/pythons/native.ts";
import { inRepository } from "../../../scripts/repository.ts";
import { complaints } from "../../../scripts/testing/in_parallel.ts";

const pythons = supportedPythons();
const newest = pythons.findLast(({ version }) => /^3\.1[12]\./.test(version))!;

async function exportTo(file: string, version: string, ...more: string[]): Promise<string> {
  await conformance("export", "--format=python", "--profile", version, "--out", file, ...more);
  return file;
}

// native_check.ts runs the cases on every version. The file's own code needs only the two ends.
for (const { path, version } of new Set([pythons[0]!, pythons.at(-1)!])) {
  Deno.test(`CPython ${version} passes its exported tests, and fails another profile's`, async () => {
    using folder = scratch();
    const resultOn = async (profile: string, ...filter: string[]) =>
      (await run([path, await exportTo(folder.path("test_gc.py"), profile, ...filter)])).stderr;
    const own = await resultOn(profileFor(version));
    const other = await resultOn("2.2", "--claim", "collect.no-argument");
    assert.match(own, /\nOK/);
    assert.match(other, /\nFAILED \(failures/);
  });
}

Deno.test("the exported file leaves the host's collector as it found it", async () => {
  using folder = scratch();
  await exportTo(folder.path("test_gc.py"), profileFor(newest.version));
  const host = folder.write(
    "host.py",
    `
import gc, sys, unittest
state = lambda: (list(gc.callbacks), list(gc.garbage), gc.get_debug(), gc.get_threshold(),
                 gc.isenabled(), sys.stderr, sys.unraisablehook)
gc.callbacks.append(lambda phase, info: None)
gc.garbage.append("the host's")
gc.set_debug(gc.DEBUG_UNCOLLECTABLE)
gc.set_threshold(1234, 5, 6)
gc.disable()
before = state()
result = unittest.main("test_gc", exit=False).result
print(result.wasSuccessful(), result.testsRun > 100, state() == before)`,
  );
  const { stdout, stderr } = await run([newest.path, host]);
  assert.equal(stdout, "True True True\n", stderr);
});

Deno.test("the exported file tells blocked from failed, and takes known failures", async () => {
  using folder = scratch();
  const [failing, blocked] = ["debug.flags/combined", "debug.saveall/saved"];
  const known = folder.write("known.txt", `\uFEFF# ours\r\n${failing}\r\n${blocked} # later\r\n`);
  const filter = ["--case", failing, "--case", blocked];
  const plain = await exportTo(folder.path("plain.py"), "3.12", ...filter);
  const baked = await exportTo(
    folder.path("baked.py"),
    "3.12",
    ...filter,
    "--known-failures",
    known,
  );
  const lacking = folder.write(
    "lacking.py",
    "import gc, runpy, sys\ndel gc.set_debug, sys.argv[0]\n" +
      "runpy.run_path(sys.argv[0], run_name='__main__')",
  );
  const said = async (...args: string[]) => (await run([newest.path, ...args])).stderr;
  assert.match(await said(lacking, plain), /Blocked: .*FAILED \(failures=1, errors=1\)/s);
  assert.match(await said(lacking, plain, "--known-failures", known), /OK \(skipped=2\)/);
  assert.match(await said(lacking, baked), /OK \(skipped=2\)/);
  assert.match(await said(baked), /it passes now.*FAILED \(failures=2\)/s);
});

Deno.test("each case in plain Python runs by itself on CPython", async () => {
  const cases = selectCases(await loadAllCases(), profileFor(newest.version))
    .filter((each) => "source" in each);
  const failures = await complaints(cases, async ({ id }) => {
    const file = inRepository(`packages/conformance/python/cases/${id}.py`);
    const { status, stderr } = await run([newest.path, "-B", file]);
    return status === 0 ? [] : [`${id}: ${stderr}`];
  });
  assert.deepEqual(failures, []);
});
