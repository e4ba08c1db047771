import assert from "node:assert/strict";
import { junitReport } from "./junit.ts";
import { makeReport } from "./report.ts";

function classNames(...runs: [name: string, version: string, profile: string][]): string[] {
  const results = [{ case: "c/one", claim: "c", outcome: "pass" as const }];
  const rerun = { options: [], command: [] };
  const report = makeReport(
    runs.map(([name, version, profile]) => ({ name, version, profile, rerun, results })),
  );
  return [...junitReport(report).matchAll(/classname="(.*?)" name="c\/one"/g)].map(([, it]) => it!);
}

Deno.test("a class name is the claim, prefixed with enough to tell the runs apart", () => {
  assert.deepEqual(classNames(["a", "1", "3.12"]), ["c"]);
  assert.deepEqual(
    classNames(["a", "1", "3.12"], ["a", "1", "3.13"], ["b", "1", "3.12"], ["b", "2", "3.12"]),
    [
      "a, profile 3.12: c",
      "a, profile 3.13: c",
      "b 1, profile 3.12: c",
      "b 2, profile 3.12: c",
    ],
  );
});

Deno.test("runs whose names are equal, ignoring punctuation, are numbered", () => {
  assert.deepEqual(classNames(["a+", "1", "3.12"], ["a+", "1", "3.12"], ["a-", "1", "3.12"]), [
    "a+, profile 3.12: c",
    "a+, profile 3.12: c (2)",
    "a-, profile 3.12: c (3)",
  ]);
});
