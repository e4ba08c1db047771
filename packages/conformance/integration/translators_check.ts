// A scenario is translated to Python twice: for the driver, which must not disturb the collector's
// counts, and for people. These tests show that both give the same verdict.

import assert from "node:assert/strict";
import { cases } from "@pygc/conformance";
import { profileFor } from "@pygc/gc-api";
import { judge } from "../suite/judge.ts";
import { pythonTarget } from "../targets/python_target.ts";
import { supportedPythons } from "../../../scripts/pythons/native.ts";
import { complaints } from "../../../scripts/testing/in_parallel.ts";
import { passesAsShown } from "./shown_program.ts";

const pythons = supportedPythons();
const newest = pythons.findLast(({ version }) => /^3\.1[12]\./.test(version))!;

// The newest runs the cases of every profile, so that many of them fail.
for (const { path, version } of [newest, ...pythons.filter(({ version }) => version < "3")]) {
  Deno.test(`CPython ${version} gives each scenario the same verdict as it is shown`, async () => {
    const target = await pythonTarget({ command: [path], timeout: 60 });
    const { capabilities } = target.implementation;
    const runnable = cases.filter(({ needs, profiles }) =>
      needs.every((need) => capabilities.includes(need)) &&
      (path === newest.path || profiles.includes(profileFor(version)))
    );
    const attempts = await Array.fromAsync(target.run(runnable));
    const passes = runnable.map((each, i) => judge(each, attempts[i]!).outcome === "pass");
    assert.ok(path !== newest.path || passes.filter((it) => !it).length > 30);
    const differing = await complaints(
      [...runnable.entries()],
      async ([i, each]) =>
        await passesAsShown([path], each) === passes[i] ? [] : [`${each.id}: ${passes[i]}`],
    );
    assert.deepEqual(differing, []);
  });
}
