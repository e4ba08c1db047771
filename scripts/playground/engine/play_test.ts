import assert from "node:assert/strict";
import { cases, pygcAdapter, runScenario } from "@pygc/conformance";
import { OPENING } from "../page/state.ts";
import { withoutNoise } from "./difference.ts";
import { play } from "./play.ts";
import { describeEvent } from "./scenario_events.ts";
import { listScenario } from "./scenario_listing.ts";
import { recordScenario } from "./scenario_run.ts";

const SMALL = cases.filter(({ steps }) => !JSON.stringify(steps).match(/\d{5}/));

Deno.test("inspecting a heap after each step of a scenario changes no event", () => {
  for (const profile of ["2.2", "3.8", "3.13"] as const) {
    for (const each of SMALL) {
      const { frames } = recordScenario(profile, each, []);
      const { trace, stopped } = runScenario(pygcAdapter(profile), each);
      assert.deepEqual(
        frames.flatMap(({ events }) => events).map(withoutNoise),
        trace.map((entry) => withoutNoise(describeEvent(entry.replace(/^\d+ /, "")))),
        `${each.id} on ${profile}`,
      );
      assert.equal(frames.at(-1)?.error, stopped?.replace(/^step \d+: /, ""));
    }
  }
});

Deno.test("the opening program first differs in where a young collection's survivors go", () => {
  const { text, steps, runs, difference } = play(OPENING);
  const { from, to } = steps[difference!.index]!;
  assert.equal(text.slice(from, to), "gc.collect(0)");
  assert.deepEqual(difference!.sides, ["a is in generation 1", "a is old"]);
  const garbage = runs[0].frames[OPENING.step - 1]!.objects.filter(({ isGarbage }) => isGarbage);
  assert.deepEqual(garbage.map(({ label, refcount }) => [label, refcount]), [["a", 1], ["b", 1]]);
});

Deno.test("an error is shown once if both profiles raise it, and otherwise names its profile", () => {
  const messagesFor = (source: string): string[] =>
    play({ program: { source }, profiles: ["2.7", "3.12"] }).diagnostics.map(({ message }) =>
      message
    );
  assert.deepEqual(messagesFor("a"), ["NameError: name 'a' is not defined"]);
  assert.match(messagesFor("import gc\ngc.freeze()").join(), /^On 2\.7: AttributeError[^,]*$/);
});

Deno.test("a scenario's listing shows that it switches automatic collection off", () => {
  assert.match(listScenario({ steps: [["list", "a"]] }).text, /^gc\.disable\(\)$/m);
});

Deno.test("the steps of a scenario before a wrong one run, and that one gets its reason", () => {
  const wrong = [
    [["del", "b"], /run: "b" was never made/],
    [["store", "a", 7, "a"], /run: slot: /],
    [["del", "]: x"], /run: "\]: x" was never made/],
    [{ op: "x" }, /run: a step is an array/],
    ["a: b", /run: a step is an array/],
  ] as const;
  for (const [step, reason] of wrong) {
    const program = { steps: [["list", "a"], step, ["collect", 0]] };
    const { steps, diagnostics } = play({ ...OPENING, program });
    assert.equal(steps.length, 1);
    assert.match(diagnostics[0]!.message, reason);
  }
});

Deno.test("a scenario that asks for too much ends at that step, and none in the suite does", () => {
  const excessive = [
    [Array.from({ length: 400 }, (_, i) => ["list", `a${i}`]), 300, /300 named/],
    [[["cycles", 1], ["cycles", 1_000_000]], 1, /1,000,000 unnamed/],
    [Array(1001).fill(["collect", 0]), 1000, /1,000 steps/],
  ] as const;
  for (const [steps, allowed, reason] of excessive) {
    const { spans, diagnostics } = listScenario({ steps });
    assert.equal(spans.length, allowed);
    assert.match(diagnostics[0]!.message, reason);
  }
  const refused = cases.filter(({ thresholds, steps }) =>
    listScenario({ thresholds, steps }).diagnostics.length > 0
  );
  assert.deepEqual(refused.map(({ id }) => id), []);
});

Deno.test("two runs may differ in undrawn objects alone, but an instance's dict is not one", () => {
  const steps = [["cycles", 800], ["drop_cycles"], ["call", "enable"], ["cycles", 1]];
  const { difference, runs } = play({ ...OPENING, program: { steps } });
  assert.equal(runs[1].frames[0]!.events.at(-1), "not drawn: 800 objects more");
  assert.equal(difference!.index, 3);
  assert.equal(difference!.sides[1], "the heap has 801 undrawn objects");
  const program = { steps: [["instance", "a", null], ["store", "a", 0, "a"]] };
  assert.equal(play({ program, profiles: ["2.7", "3.12"] }).difference, undefined);
});
