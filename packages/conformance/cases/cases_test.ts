import assert from "node:assert/strict";
import { type ProfileName, profiles } from "@pygc/gc-api";
import { type Adapter, cases, conformanceTests, pygcAdapter } from "../mod.ts";
import { loadAllCases } from "../python/all_cases.ts";
import { toScenario } from "../scenario/parse.ts";
import { type Fault, faultyAdapter, type Loose } from "../testing/faulty_adapter.ts";
import { ALL_CLAIMS } from "./catalogue.ts";

const ALL_CASES = await loadAllCases();

function failures(adapter: Adapter, profile?: ProfileName): string[] {
  return conformanceTests(adapter, { profile }).flatMap(({ name, fn }) => {
    try {
      fn();
      return [];
    } catch {
      return [name];
    }
  });
}

for (const profile of profiles) {
  Deno.test(`profile ${profile} passes every case`, () => {
    for (const { fn } of conformanceTests(pygcAdapter(profile))) fn();
  });
}

Deno.test("every claim has a case for each of its profiles, and for no other profile", () => {
  for (const claim of ALL_CLAIMS) {
    const covered = new Set(
      ALL_CASES.filter((each) => each.claim === claim.id).flatMap((each) => each.profiles),
    );
    assert.ok(claim.profiles.length > 0, claim.id);
    assert.deepEqual([...covered].sort(), claim.profiles.toSorted(), claim.id);
  }
});

Deno.test("ids are unique, and each case is a valid scenario that expects something", () => {
  for (const list of [ALL_CLAIMS, ALL_CASES]) {
    assert.equal(new Set(list.map(({ id }) => id)).size, list.length);
  }
  for (const each of cases) {
    assert.deepEqual(toScenario(JSON.parse(JSON.stringify(each))).steps, each.steps);
    assert.ok(each.expect.length > 0, each.id);
  }
});

Deno.test("3.12 and 3.13 fail each other's cases where they differ", () => {
  const threeGenerations = failures(pygcAdapter("3.12"), "3.13");
  const needIncrements = [
    "collect.increment/not-all-the-old",
    "generations.two/ageing",
    "increment.automatic/old-garbage-goes",
    "increment.automatic/large-rings-again-and-again",
    "increment.share/ten-increments",
    "get_objects.young-and-old/each",
    "increment.threshold2/no-full-collection",
  ];
  for (const id of needIncrements) assert.ok(threeGenerations.includes(id), id);
  const incremental = failures(pygcAdapter("3.13"), "3.12");
  const needGenerations = [
    "collect.middle/5000-survivors",
    "generations.three/ageing",
    "threshold.get/all-three",
  ];
  for (const id of needGenerations) assert.ok(incremental.includes(id), id);
});

/** `get_debug` reports the flag as set, but the collector ignores it. */
function ignoringFlag(flag: number): Fault {
  return (gc) => {
    let asked = 0;
    const set_debug = (flags: number) => gc.set_debug((asked = flags) & ~flag);
    return { gc: { set_debug, get_debug: () => asked } };
  };
}

/** Each fault is listed with the claim that must detect it. */
const FAULTS: [claim: string, description: string, inject: Fault][] = [
  ["collect.full", "never collects", () => ({ gc: { collect: () => 0 } })],
  [
    "collect.full",
    "defaults to the young",
    (gc) => ({ gc: { collect: (g = 0) => gc.collect(g) } }),
  ],
  ...["addKey", "append"].map((method): [string, string, Fault] => [
    "collect.full",
    `cannot see the reference that ${method} stores`,
    () => ({ [method]: (_: Loose, object: Loose) => object?.incref() }),
  ]),
  ...["addKey", "append"].map((method): [string, string, Fault] => [
    "collect.reachable",
    `never traces the reference that ${method} stores`,
    () => ({ [method]() {} }),
  ]),
  [
    "collect.young",
    "always collects everything",
    (gc) => ({ gc: { collect: (g: Loose) => gc.collect(g === 0 ? 2 : g) } }),
  ],
  [
    "collect.middle",
    "takes generation 1 for 0",
    (gc) => ({ gc: { collect: (g: Loose) => gc.collect(g === 1 ? 0 : g) } }),
  ],
  [
    "collect.result",
    "counts cycles and not objects",
    (gc) => ({ gc: { collect: (g: Loose) => Math.min(1, gc.collect(g)) } }),
  ],
  [
    "collect.invalid",
    "clamps the generation",
    (gc) => ({ gc: { collect: (g = 2) => gc.collect(Math.max(0, Math.min(g, 2))) } }),
  ],
  [
    "module.counting",
    "leaks a reference in each store",
    (_, heap) => ({
      store: (h: Loose, s: Loose, v: Loose) => heap.store(h, s, v?.incref() ?? null),
    }),
  ],
  ["disable.stops", "cannot be disabled", () => ({ gc: { disable() {} } })],
  ["enable.starts", "cannot be enabled", () => ({ gc: { enable() {} } })],
  ["isenabled.reports", "always says that it is on", () => ({ gc: { isenabled: () => true } })],
  [
    "threshold.zero",
    "takes a threshold of 0 for 1",
    (gc) => ({ gc: { set_threshold: (t: Loose, ...r: Loose) => gc.set_threshold(t || 1, ...r) } }),
  ],
  [
    "threshold.middle",
    "ignores threshold 1",
    (gc) => ({ gc: { set_threshold: (t: Loose) => gc.set_threshold(t, 0) } }),
  ],
  [
    "threshold.oldest",
    "ignores threshold 2",
    (gc) => ({ gc: { set_threshold: (t: Loose, u: Loose) => gc.set_threshold(t, u, 1e6) } }),
  ],
  ["get_count.counts", "counts nothing", () => ({ gc: { get_count: () => [0, 0, 0] } })],
  [
    "get_objects.generation",
    "lists every generation",
    (gc) => ({ gc: { get_objects: () => gc.get_objects() } }),
  ],
  [
    "get_referrers.direct",
    "reads one argument",
    (gc) => ({ gc: { get_referrers: (x: Loose) => gc.get_referrers(x) } }),
  ],
  [
    "get_referents.order",
    "traverses the other way",
    (gc) => ({ gc: { get_referents: (...x: Loose) => gc.get_referents(...x).reverse() } }),
  ],
  [
    "is_tracked.atomic-dict",
    "tracks every object",
    () => ({ gc: { is_tracked: (x: Loose) => typeof x === "object" } }),
  ],
  ["is_finalized.reports", "forgets finalizers", () => ({ gc: { is_finalized: () => false } })],
  [
    "get_stats.collected",
    "reverses its statistics",
    (gc) => ({ gc: { get_stats: () => gc.get_stats().reverse() } }),
  ],
  ["callbacks.phases", "calls no callback", () => ({ gc: { callbacks: [] } })],
  ["freeze.ignored", "does not freeze", () => ({ gc: { freeze() {} } })],
  ["freeze.unfreeze", "does not unfreeze", () => ({ gc: { unfreeze() {} } })],
  ["debug.saveall", "frees what it should save", ignoringFlag(32)],
  ["debug.stats", "prints no statistics", ignoringFlag(1)],
  ["debug.leak", "leaves DEBUG_SAVEALL out of DEBUG_LEAK", () => ({ gc: { DEBUG_LEAK: 6 } })],
  [
    "garbage.del-is-collected",
    "treats __del__ as legacy",
    (_, heap) => ({
      create: ({ finalize, ...b }: Loose) => heap.create({ legacyFinalize: finalize, ...b }),
    }),
  ],
  [
    "garbage.legacy",
    "collects legacy cycles",
    (_, heap) => ({
      create: ({ legacyFinalize, ...b }: Loose) => heap.create({ finalize: legacyFinalize, ...b }),
    }),
  ],
  [
    "weakref.order",
    "drops weakref callbacks",
    (_, heap) => ({ weakref: (target: Loose) => heap.weakref(target) }),
  ],
  ["audit.events", "raises no audit event", () => ({ addAuditHook() {} })],
  ["garbage.shutdown", "ends without a warning", () => ({ shutdown() {} })],
];

for (const [claim, description, inject] of FAULTS) {
  Deno.test(`${claim} catches a collector that ${description}`, () => {
    const broken = faultyAdapter(inject);
    assert.throws(
      () => conformanceTests(broken, { claims: [claim] }).forEach(({ fn }) => fn()),
      /^Error: FAIL .*\n {2}claim/,
    );
  });
}
