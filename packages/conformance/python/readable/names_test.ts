import assert from "node:assert/strict";
import { toPython } from "../../mod.ts";

Deno.test("every name becomes a distinct variable, and cannot inject code", () => {
  const names = ["a", "a b", "a_b", "gc", "class", "1", "x = 1\nimport os #", "__debug__"];
  const { steps } = toPython({ id: "names", steps: names.map((name) => ["set", name]) });
  const variables = steps.flat().map((line) => /^([A-Za-z]\w*) = set\(\)$/.exec(line)![1]);
  assert.equal(new Set(variables).size, names.length);
  assert.deepEqual(variables.slice(0, 5), ["a", "a_b", "a_b_", "gc_", "class_"]);
});
