import assert from "node:assert/strict";
import { PREREQUISITES } from "../cases/prerequisites.ts";
import { type Adapter, conformanceTests, type Filter, pygcAdapter } from "../mod.ts";
import { loadAllCases } from "../python/all_cases.ts";
import { makeReport } from "../reports/report.ts";
import { textReport } from "../reports/text.ts";
import { adapterTarget } from "../targets/adapter_target.ts";
import { faultyAdapter, type Loose } from "../testing/faulty_adapter.ts";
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
  const lacking = faultyAdapter(() => ({ gc: { set_debug: undefined, set_threshold: undefined } }));
  assert.equal(await verdict(lacking, "debug.flags/combined"), "fail: `gc.set_debug` is missing");
  assert.equal(await verdict(lacking, "debug.saveall/saved"), "blocked: `gc.set_debug` is missing");
  for (const id of ["threshold.trigger/soon-after", "enable.starts/after-disable"]) {
    assert.equal(await verdict(lacking, id), "blocked: `gc.set_threshold` is missing");
  }
});

Deno.test("an error in a step that expects nothing is not swallowed", async () => {
  const raising = faultyAdapter((gc) => ({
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

Deno.test("a wrong function blocks a case that uses it, even if only that case is selected", async () => {
  const greedy = faultyAdapter((gc) => ({
    gc: { collect: (g: Loose) => gc.collect(g === 0 ? 2 : g) },
  }));
  const id = "generations.three/ageing";
  assert.equal(await verdict(greedy, id), "blocked: `collect.young` does not hold");
  assert.throws(conformanceTests(greedy, { cases: [id] })[0]!.fn, /^Error: BLOCKED/);
  conformanceTests(greedy, { cases: [id], knownFailures: [id] })[0]!.fn();
});

Deno.test("every probe is a documented case", () => {
  for (const id of PREREQUISITES.flatMap(([, ...probes]) => probes)) {
    assert.equal(ALL_CASES.find((each) => each.id === id)?.tier, "documented", id);
  }
});

Deno.test("a collector without reference counting passes every case that it does not skip", async () => {
  // To imitate a tracing collector, each slotted object refers to itself through an extra slot.
  const tracing = faultyAdapter((gc, heap) => ({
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
  // The extra slot appears in listings and survives a rescue callback, so those claims are left
  // out.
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

Deno.test("an adapter's report starts with causes, scores no skips, and names no Python module", async () => {
  const poor = {
    ...faultyAdapter(() => ({ gc: { freeze: undefined, isenabled: () => true } })),
    capabilities: ["weakref"] as const,
  };
  const results = await run(poor, { tier: "documented" });
  const one = { name: "x", version: "1", profile: "3.12", rerun: { options: [], command: [] } };
  const text = textReport(makeReport([{ ...one, results }, { ...one, results }]));
  assert.match(text, /^Causes on x 1.*\n {2}`gc.freeze` is missing: fails \d+ cases, blocks \d+/);
  assert.match(text, /assert gc.isenabled\(\) is False\n +# \^ FAILS: got True\n/);
  assert.match(text, /\ncollect.full +documented +pass (\d+)\/\1 /);
  assert.doesNotMatch(text.replace(/^ {2}.*/gm, ""), /sys\.|subprocess|_testcapi/);
});
