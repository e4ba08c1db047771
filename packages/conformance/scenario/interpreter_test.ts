import assert from "node:assert/strict";
import { pygcAdapter, runScenario, type Step } from "../mod.ts";

Deno.test("events carry the index of their step", () => {
  const steps: Step[] = [
    ["object", "a", "log"],
    ["store", "a", 0, "a"],
    ["del", "a"],
    ["collect", 2],
  ];
  assert.deepEqual(runScenario(pygcAdapter("3.12"), { id: "ring", steps }), {
    trace: ["3 finalize a", "3 collect 1"],
  });
});

Deno.test("an endless resurrection stops at the event limit", () => {
  const steps: Step[] = [["object", "a", "resurrect"], ["del", "a"], ["release"]];
  assert.match(
    runScenario(pygcAdapter("2.7"), { id: "x", steps }).stopped!,
    /^step 2: .*more than 100000 events/,
  );
});

Deno.test("a step that the profile lacks stops the run", () => {
  const { stopped } = runScenario(pygcAdapter("2.2"), { id: "x", steps: [["freeze"]] });
  assert.equal(stopped, "step 0: AttributeError: the gc module has no freeze");
});

Deno.test("afterStep sees the variables, and what finalizers have kept", () => {
  const steps: Step[] = [["object", "a", "resurrect"], ["del", "a"], ["recover", "b"]];
  const seen: unknown[] = [];
  runScenario(pygcAdapter("3.12"), { id: "x", steps }, {
    afterStep: (index, { labels, variables, kept }) =>
      seen.push([index, [...variables.keys()], kept.map((each) => labels.get(each))]),
  });
  assert.deepEqual(seen, [[0, ["a"], []], [1, [], ["a"]], [2, ["b"], []]]);
});
