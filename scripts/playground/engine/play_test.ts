import assert from "node:assert/strict";
import { cases, pygcAdapter, runScenario } from "@pygc/conformance";
import { OPENING } from "../page/address.ts";
import { framesOf } from "./frames.ts";
import { play } from "./play.ts";
import { NODE } from "./terms.ts";

const steady = (event: string) => event.replace(/0x[\da-f]+|[\d.]+s elapsed/g, "");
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
