// Wrappers around real CPython that each break one documented statement, or none.

import assert from "node:assert/strict";
import { profileFor } from "@pygc/gc-api";
import { loadAllCases } from "../python/all_cases.ts";
import type { AnyCase } from "../suite/case.ts";
import { judge } from "../suite/judge.ts";
import { isFinding } from "../suite/result.ts";
import { runCases } from "../suite/run_cases.ts";
import { selectCases } from "../suite/select.ts";
import { pythonTarget } from "../targets/python_target.ts";
import type { Target } from "../targets/target.ts";
import { run } from "../../../scripts/pythons/commands.ts";
import { supportedPythons } from "../../../scripts/pythons/native.ts";
import { inRepository } from "../../../scripts/repository.ts";
import { complaints } from "../../../scripts/testing/in_parallel.ts";
import { passesAsShown } from "./shown_program.ts";

const FOLDER = inRepository("packages/conformance/testing/wrong_gc");
const python = supportedPythons().findLast(({ version }) => /^3\.1[12]\./.test(version));
assert.ok(python, "the wrong modules wrap CPython 3.11 or 3.12, and neither was found");
const profile = profileFor(python.version);

const variants: { name: string; claim: string | null }[] = JSON.parse(
  (await run([python.path, "-B", `${FOLDER}/sitecustomize.py`, "--list"])).stdout,
);

const suite = selectCases(await loadAllCases(), profile, { tier: "documented" });

function commandFor(name: string): string[] {
  return ["env", `GC_VARIANT=${name}`, `PYTHONPATH=${FOLDER}`, python!.path];
}

function targetFor(name: string): Promise<Target> {
  return pythonTarget({ command: commandFor(name), timeout: 60 });
}

/** The first of the cases that fails, and is not blocked. Stopping there saves minutes. */
async function firstFailure(target: Target, cases: AnyCase[]): Promise<AnyCase | undefined> {
  const remaining = cases.values();
  for await (const attempt of target.run(cases)) {
    const each = remaining.next().value!;
    if (judge(each, attempt).outcome !== "fail") continue;
    if ((await runCases(target, [each], { suite }))[0]!.outcome === "fail") return each;
  }
}

Deno.test("each wrong module is caught in the documented tier, under its own claim", async () => {
  const wrong = variants.filter(({ claim }) => claim !== null);
  assert.ok(wrong.length >= 80);
  const missed = await complaints(wrong, async ({ name, claim }) => {
    const cases = suite.filter((each) => each.claim === claim);
    const failed = await firstFailure(await targetFor(name), cases);
    if (!failed) return [`${name} (${claim})`];
    // A trace tells 2.0 from 2, where the `==` in a report does not.
    if (name === "collect_returns_a_float") return [];
    const isShownWrongly = "steps" in failed && await passesAsShown(commandFor(name), failed);
    return isShownWrongly ? [`${name} passes ${failed.id} as the report shows it`] : [];
  });
  assert.deepEqual(missed, []);
});

Deno.test("a module that differs only where the page is silent passes that tier", async () => {
  const right = variants.filter(({ claim }) => claim === null);
  assert.ok(right.length >= 10);
  const refused = await complaints(
    right,
    async ({ name }) =>
      (await runCases(await targetFor(name), suite, { suite })).filter(isFinding).map((each) =>
        `${name}: ${each.case}`
      ),
  );
  assert.deepEqual(refused, []);
});
