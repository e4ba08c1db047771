import assert from "node:assert/strict";
import { PREREQUISITES } from "../cases/prerequisites.ts";
import { type Adapter, conformanceTests, type Filter, pygcAdapter } from "../mod.ts";
import { loadAllCases } from "../python/all_cases.ts";
import { makeReport } from "../reports/report.ts";
import { textReport } from "../reports/text.ts";
import { adapterTarget } from "../targets/adapter_target.ts";
import { damaged, type Loose } from "../testing/damaged.ts";
import { isFinding } from "./result.ts";
import { runCases } from "./run_cases.ts";
import { selectScenarios } from "./select.ts";

const ALL_CASES = await loadAllCases();

function run(adapter: Adapter, filter: Filter) {
  const suite = selectScenarios("3.12");
  return runCases(adapterTarget(adapter), selectScenarios("3.12", filter), { suite });
}

async function verdict(adapter: Adapter, id: string) {
  const [{ outcome, cause } = assert.fail()] = await run(adapter, { cases: [id] });
  return `${outcome}: ${cause}`;
}

Deno.test("a missing function fails its own claim, and blocks the others", async () => {
  const lacking = damaged(() => ({ gc: { set_debug: undefined, set_threshold: undefined } }));
  assert.equal(await verdict(lacking, "debug.flags/combined"), "fail: `gc.set_debug` is missing");
  assert.equal(await verdict(lacking, "debug.saveall/saved"), "blocked: `gc.set_debug` is missing");
  for (const id of ["threshold.trigger/soon-after", "enable.starts/after-disable"]) {
    assert.equal(await verdict(lacking, id), "blocked: `gc.set_threshold` is missing");
  }
});

Deno.test("an error in a step that expects nothing is not swallowed", async () => {
  const raising = damaged((gc) => ({
    gc: {
      disable() {
        gc.disable();
        throw new RangeError();
      },
    },
  }));
  const cause = "`gc.disable` raises RangeError";
  assert.equal(await verdict(raising, "disable.stops/past-the-threshold"), `fail: ${cause}`);
  assert.equal(await verdict(raising, "collect.young/spares-a-survivor"), `blocked: ${cause}`);
});

Deno.test("a function that is silently wrong blocks what relies on it, even alone", async () => {
  const greedy = damaged((gc) => ({ gc: { collect: (g: Loose) => gc.collect(g === 0 ? 2 : g) } }));
  const id = "generations.three/ageing";
  assert.equal(await verdict(greedy, id), "blocked: `collect.young` does not hold");
  assert.throws(conformanceTests(greedy, { cases: [id] })[0]!.fn, /^Error: BLOCKED/);
  conformanceTests(greedy, { cases: [id], knownFailures: [id] })[0]!.fn();
});

Deno.test("every witness is a documented case", () => {
  for (const id of PREREQUISITES.flatMap(({ witnesses }) => witnesses)) {
    assert.equal(ALL_CASES.find((each) => each.id === id)?.tier, "documented", id);
  }
});

Deno.test("a collector in which nothing dies by count passes all that it does not skip", async () => {
  // Each object with slots holds itself, in a slot of its own.
  const tracing = damaged((gc, heap) => ({
    create(blueprint: Loose) {
      if (blueprint.kind !== "object") return heap.create(blueprint);
      const made = gc.heap.defineClass("Node", { ...blueprint, slots: ["s0", "s1", "s2", "me"] })
        .create();
      made.set("me", made);
      return made;
    },
  }));
  const filter = { tier: "documented" } as const;
  assert.ok((await run(tracing, filter)).some(isFinding));
  // That slot shows in listings, and no callback breaks it, so those claims are beyond this model.
  const results = (await run({ ...tracing, refcounting: false }, filter))
    .filter(({ claim }) => !/^(get_refer|callbacks.rescue)/.test(claim));
  assert.deepEqual(results.filter(isFinding).map((each) => each.case), []);
});

Deno.test("cases in plain Python do not apply to an adapter", () => {
  const { id } = ALL_CASES.find((each) => "source" in each && each.profiles.includes("3.12"))!;
  const adapter = pygcAdapter("3.12");
  assert.ok(conformanceTests(adapter).every(({ name }) => name !== id));
  assert.throws(() => conformanceTests(adapter, { cases: [id] }), /only cases in plain Python/);
});

Deno.test("a report leads with causes, keeps skips out of scores, and names no module", async () => {
  const poor = {
    ...damaged(() => ({ gc: { freeze: undefined, isenabled: () => true } })),
    capabilities: ["weakref"] as const,
  };
  const results = await run(poor, { tier: "documented" });
  const one = { name: "x", version: "1", profile: "3.12", rerun: { options: [], command: [] } };
  const text = textReport(makeReport([{ ...one, results }, { ...one, results }]));
  assert.match(text, /^Causes on x 1.*\n {2}`gc.freeze` is missing: fails \d+ cases, blocks \d+/);
  assert.match(text, /assert not gc.isenabled\(\)\n +# \^ FAILS: got True\n/);
  assert.match(text, /\ncollect.full +documented +pass (\d+)\/\1 /);
  assert.doesNotMatch(text.replace(/^ {2}.*/gm, ""), /sys\.|subprocess|_testcapi/);
});
