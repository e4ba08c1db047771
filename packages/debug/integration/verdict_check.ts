import assert from "node:assert/strict";
import { scratch } from "../../../scripts/testing/scratch.ts";
import type { Verdict } from "../verdict/verdict.ts";
import { debug } from "../../../scripts/pythons/commands.ts";
import { inRepository } from "../../../scripts/repository.ts";
import { pythonWith } from "../../../scripts/pythons/python3.ts";

Deno.test("each shape of leak is reported, and growth that levels off is not", async () => {
  using folder = scratch();
  const [out, program] = [
    folder.path("heaps"),
    inRepository("packages/debug/testing/servers/shapes.py"),
  ];
  const { stderr } = await debug(
    "run",
    "--out",
    out,
    "--every",
    "1",
    "--",
    pythonWith("ctypes"),
    program,
    out,
  );
  const [{ leaks, levelled }]: [Verdict] =
    JSON.parse((await debug("leaks", out, "--json")).stdout).processes;
  const held = ["HUB.seen.<key>", "IN_PLACE", "LOGS[*][*]", "NEWEST.before", "REPLACED"];
  assert.deepEqual(
    leaks.map(({ kind, pattern }) => pattern ?? kind).sort(),
    [...held.map((name) => `__main__.${name}`), "dead", "outside"],
    stderr,
  );
  // The cache of `re` grows in step with the calls of malloc, but is not their cause.
  assert.equal(leaks.find(({ kind }) => kind === "outside")!.cause, undefined, stderr);
  assert.ok(levelled.some(({ pattern }) => pattern.startsWith("__main__.WARM_UP")), stderr);
});
