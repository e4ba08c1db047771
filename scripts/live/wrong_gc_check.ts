// Wrappers around real CPython that each break one documented statement, or none.

import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { profileFor } from "@pygc/gc-api";
import { isFinding, type Result } from "../../packages/conformance/suite/result.ts";
import { runCases } from "../../packages/conformance/suite/run_cases.ts";
import { selectCases } from "../../packages/conformance/suite/select.ts";
import { pythonTarget } from "../../packages/conformance/targets/python_target.ts";
import { run } from "../pythons/commands.ts";
import { supportedPythons } from "../pythons/native.ts";
import { inRepository } from "../repository.ts";

const FOLDER = inRepository("packages/conformance/testing/wrong_gc");
const python = supportedPythons().findLast(({ version }) => /^3\.1[12]\./.test(version));
assert.ok(python, "the wrong modules wrap CPython 3.11 or 3.12, and neither was found");
const profile = profileFor(python.version);

const variants: { name: string; claim: string | null }[] = JSON.parse(
  (await run([python.path, "-B", `${FOLDER}/sitecustomize.py`, "--list"])).stdout,
);

async function documentedTier(name: string, claim: string | null): Promise<Result[]> {
  const command = ["env", `GC_VARIANT=${name}`, `PYTHONPATH=${FOLDER}`, python!.path];
  const target = await pythonTarget({ command, timeout: 60 });
  const cases = selectCases(profile, { tier: "documented" })
    .filter((each) => claim === null || each.claim === claim);
  return await runCases(target, cases, { profile });
}

/** What `check` has to say of each, with a process on every core. */
async function complaints<T>(items: T[], check: (item: T) => Promise<string[]>): Promise<string[]> {
  const said: string[] = [];
  const queue = items.values();
  await Promise.all(Array.from({ length: availableParallelism() }, async () => {
    for (const item of queue) said.push(...await check(item));
  }));
  return said;
}

Deno.test("each wrong module is caught in the documented tier, under its own claim", async () => {
  const wrong = variants.filter(({ claim }) => claim !== null);
  assert.ok(wrong.length >= 80);
  const missed = await complaints(wrong, async ({ name, claim }) => {
    const results = await documentedTier(name, claim);
    return results.some(({ outcome }) => outcome === "fail") ? [] : [`${name} (${claim})`];
  });
  assert.deepEqual(missed, []);
});

Deno.test("a module that differs only where the page is silent passes that tier", async () => {
  const right = variants.filter(({ claim }) => claim === null);
  assert.ok(right.length >= 10);
  const refused = await complaints(
    right,
    async ({ name }) =>
      (await documentedTier(name, null)).filter(isFinding).map((each) => `${name}: ${each.case}`),
  );
  assert.deepEqual(refused, []);
});
