import assert from "node:assert/strict";
import { cases, pygcAdapter, runScenario } from "@pygc/conformance";
import { OPENING, stateIn } from "../page/address.ts";
import { framesOf } from "./frames.ts";
import { JOBS } from "./jobs.ts";
import { excessIn, MAX_STEPS } from "./limits.ts";
import { pausesOf } from "./pauses.ts";
import { steady } from "./narration.ts";
import { play } from "./play.ts";
import { NODE, TURNOVER } from "./shared.ts";
import { inWords } from "./wording.ts";

const SMALL = cases.filter(({ steps }) => !JSON.stringify(steps).match(/\d{5}/));

Deno.test("looking at a heap after each step changes no event", () => {
  for (const profile of ["2.2", "3.8", "3.13"] as const) {
    for (const each of SMALL) {
      const seen = framesOf(profile, each)
        .flatMap(({ events }, step) => events.map((event) => `${step} ${event}`));
      const { trace } = runScenario(pygcAdapter(profile), each);
      assert.deepEqual(seen.map(steady), trace.map(steady), `${each.id} on ${profile}`);
    }
  }
});

Deno.test("the opening program first differs in where a young collection's survivors go", async () => {
  const { frames, contrasts } = await play(OPENING);
  assert.equal(contrasts.findIndex(Boolean), 5);
  assert.deepEqual(contrasts[5], ["a is in generation 1", "a is old"]);
  const garbage = frames[0][9]!.figures.filter(({ isGarbage }) => isGarbage);
  assert.deepEqual(garbage.map(({ label, count }) => [label, count]), [["a", 1], ["b", 1]]);
});

Deno.test("no two objects overlap, and every reference has a route", async () => {
  for (const program of [...SMALL.filter((_, i) => i % 9 === 0), { steps: [] }]) {
    const { frames, layout } = await play({ program, profiles: ["2.7", "3.14"] });
    const places = [...layout.places.values()];
    for (const [i, { x, y }] of places.entries()) {
      assert.ok(x > 0 && x < layout.width && y > 0 && y < layout.height);
      for (const other of places.slice(i + 1)) {
        assert.ok(Math.abs(x - other.x) >= NODE.width || Math.abs(y - other.y) >= NODE.height);
      }
    }
    for (const { id, references } of frames.flat().flatMap(({ figures }) => figures)) {
      for (const target of references) assert.match(layout.routes.get(id)!.get(target)!, /^M\d/);
    }
  }
});

Deno.test("the steps before a wrong one run, and it gets its reason", async () => {
  const wrong = [
    [["del", "b"], /^"b" was never made/],
    [["store", "a", 7, "a"], /^slot: /],
    [["del", "]: x"], /^"\]: x" was never made/],
    [{ op: "x" }, /^a step is an array/],
    ["a: b", /^a step is an array/],
  ] as const;
  for (const [step, reason] of wrong) {
    const program = { steps: [["list", "a"], step, ["collect", 0]] };
    const { python, mistake, variables } = await play({ ...OPENING, program });
    assert.deepEqual([python.steps.length, variables], [1, ["a"]]);
    assert.match(mistake!, reason);
  }
});

Deno.test("a program that asks for too much runs up to that step, and the suite never does", async () => {
  const lists = Array.from({ length: 400 }, (_, i) => ["list", `a${i}`]);
  const cycles = [["cycles", 1], ["cycles", 1_000_000]];
  for (const [steps, sound, reason] of [[lists, 300, /300/], [cycles, 1, /1,000,000/]] as const) {
    const { python, mistake } = await play({ ...OPENING, program: { steps } });
    assert.equal(python.steps.length, sound);
    assert.match(mistake!, reason);
  }
  const refused = cases.filter(({ steps }) => steps.length > MAX_STEPS || excessIn(steps));
  assert.deepEqual(refused.map(({ id }) => id), []);
});

Deno.test("the sides may differ in nameless objects alone, but an instance's dict is not one", async () => {
  const steps = [["cycles", 800], ["drop_cycles"], ["call", "enable"], ["cycles", 1]];
  const { contrasts, frames } = await play({ ...OPENING, program: { steps } });
  assert.equal(frames[1][0]!.story.at(-1), "nameless objects: 800 more");
  assert.equal(contrasts.findIndex(Boolean), 3);
  assert.equal(contrasts[3]![1], "the nameless objects number 801");
  const program = { steps: [["instance", "a", null], ["store", "a", 0, "a"]] };
  assert.ok(!(await play({ program, profiles: ["2.7", "3.12"] })).contrasts.some(Boolean));
});

Deno.test("events are told in Python's terms", () => {
  assert.equal(inWords("has false"), "hasattr gives False");
  assert.equal(inWords("deref none"), "the weakref gives None");
  assert.equal(inWords("get_threshold 700 10 10"), "get_threshold gives (700, 10, 10)");
  assert.equal(inWords("get_objects a true"), "get_objects gives a, true");
  assert.equal(inWords("get_count raises TypeError"), "get_count raises TypeError");
  assert.equal(inWords("warned false"), "exits with no warning");
});

Deno.test("Python 2's collections are counted one by one, however large a shape's pieces", () => {
  for (const profile of ["2.2", "2.7"] as const) {
    const { collections } = pausesOf({
      profile,
      shape: "passing-lists",
      thresholds: [700, 10, 10],
    });
    assert.ok(Math.abs(collections - TURNOVER / 700) < 5, `${collections} on ${profile}`);
  }
});

Deno.test("a link's program opens at its end, unless its thresholds are wrong", () => {
  const catalogue = JOBS.catalogue(null);
  const open = (thresholds: unknown) => {
    const program = JSON.stringify({ thresholds, steps: [["list", "a"]] });
    return stateIn(`#${new URLSearchParams({ program })}`, catalogue);
  };
  assert.equal(open([5, 0, -1]).state.step, 1);
  for (const wrong of [null, "abc", [1, 2], [1, 2, "3"], [1, 2, 0.5], [1, 2, 2 ** 31]]) {
    assert.deepEqual(open(wrong).state, OPENING);
    assert.match(open(wrong).complaints[0]!, /three integers/);
  }
});
