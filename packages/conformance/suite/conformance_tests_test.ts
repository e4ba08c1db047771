import assert from "node:assert/strict";
import { test } from "node:test";
import toy from "../examples/tracing_adapter.ts";
import { conformanceTests } from "../mod.ts";

for (const { name, skip, fn } of conformanceTests(toy, { claims: ["collect.reachable"] })) {
  test(`under node:test, ${name}`, { skip }, fn);
}

Deno.test("a case that needs a missing capability is skipped, and throws if it is run", () => {
  const [skipped] = conformanceTests(toy, { cases: ["collect.full/finalizer"] });
  assert.deepEqual([skipped!.ignore, skipped!.skip], [true, "needs finalizers (__del__)"]);
  assert.throws(skipped!.fn, /cannot run/);
});

Deno.test("a known failure passes its test, and an unexpected pass fails it", () => {
  const ids = ["collect.young/spares-a-survivor", "collect.full/young"];
  const [passing, failing] = conformanceTests(toy, { cases: ids, knownFailures: ids });
  failing!.fn();
  assert.throws(passing!.fn, /UNEXPECTED-PASS collect.full\/young/);
});
