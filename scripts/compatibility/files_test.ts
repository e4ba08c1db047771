// The release wrote every file here, and gave the answers that are expected.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { cycles, readSnapshot, top, why } from "@pygc/debug";
import { parseKnownFailures } from "../../packages/conformance/suite/known_failures.ts";
import { jsonlTarget } from "../../packages/conformance/targets/jsonl_target.ts";
import { conformance, script } from "../pythons/commands.ts";
import { released, releasedLines } from "./release.ts";

const inflated = (path: string) => gunzipSync(readFileSync(released(path))).toString();
const records = (path: string) => releasedLines(path).map((line) => JSON.parse(line));

Deno.test("the release's scenarios give the same traces", async () => {
  const { stdout } = await conformance(
    "trace",
    "--profile=3.12",
    released("files/scenarios.jsonl"),
  );
  assert.deepEqual(stdout.trimEnd().split("\n"), releasedLines("files/traces.jsonl"));
});

Deno.test("the release's known failures are all read", () => {
  const lines = releasedLines("files/known_failures.txt");
  assert.deepEqual([...parseKnownFailures(lines.join("\n"), "known")], lines.slice(1));
});

Deno.test("the release's report opens whole, and has the same names in JUnit", async () => {
  const as = async (format: string) =>
    (await conformance("report", released("files/report.json.gz"), "--format", format)).stdout;
  const [json, junit] = await Promise.all([as("json"), as("junit")]);
  const [today, before] = [json, inflated("files/report.json.gz")].map((text) => JSON.parse(text))
    .map((report) => ({ ...report, claims: new Set(report.claims) }));
  assert.deepEqual(today, before);
  const names = (xml: string) => xml.match(/<testsuite .*|<testcase [^>]*>(<\w+)?/g)!;
  assert.equal(names(junit).length, 23);
  assert.deepEqual(names(junit), names(inflated("files/report.xml.gz")));
});

Deno.test({
  name: "the JSON lines protocol asks and understands what it did in the release",
  // The target's exit is seen only after the test has ended.
  sanitizeOps: false,
  sanitizeResources: false,
  async fn() {
    const command = script("scripts/compatibility/replay_target.ts");
    const target = await jsonlTarget({ command, timeout: 60 });
    const [introduction, ...responses] = records("files/responses.jsonl");
    assert.deepEqual(target.implementation, introduction);
    assert.deepEqual(
      await Array.fromAsync(target.run(records("files/requests.jsonl").slice(1))),
      responses.map(({ id: _, ...answer }) => answer),
    );
  },
});

Deno.test("the release's snapshots, of pygc and of CPython, give the same answers", async () => {
  const ours = await readSnapshot(released("files/heap.pygc"));
  const real = await readSnapshot(released("files/cpython.pygc.gz"));
  const answers = [ours, real].map((snapshot) => {
    const { objects, dead, holders } = why(snapshot, { type: "Session" });
    return [objects, dead, ...holders.flatMap(({ count, path }) => [count, path])];
  });
  assert.deepEqual(answers, [
    [2, 1, 1, "cache['clé'] -> Session"],
    [3, 0, 3, "server.LISTENERS[0].__self__ -> server.Session"],
  ]);
  assert.deepEqual(cycles(ours).groups.map(({ closedBy }) => closedBy), [[
    "Session.peer -> Session",
  ]]);
  assert.equal(top(real).objects, 17_835);
});
