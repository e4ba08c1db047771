// The suite on Pythons that lack much of the module, and have no reference counts.

import assert from "node:assert/strict";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { conformance } from "../../../scripts/pythons/commands.ts";
import { isInstalled, supportedPythons } from "../../../scripts/pythons/native.ts";
import { inRepository } from "../../../scripts/repository.ts";

async function results(...args: string[]) {
  const { stdout } = await conformance("run", "--format=json", "--timeout=120", ...args);
  return JSON.parse(stdout).runs[0].results as {
    case: string;
    claim: string;
    outcome: string;
    cause?: string;
  }[];
}

function testOn(command: string, name: string, fn: () => Promise<void>): void {
  const ignore = !isInstalled(command);
  Deno.test({ name: ignore ? `${name} (needs ${command})` : name, ignore, fn });
}

testOn("pypy3", "PyPy's verdicts are its own claims', whatever its nursery", async () => {
  const [small, large] = await Promise.all(
    ["256KB", "32MB"].map((size) =>
      results("--tier=documented", "--", "env", `PYPY_GC_NURSERY=${size}`, "pypy3")
    ),
  );
  const verdicts = (all = small!) => all.map((each) => `${each.case} ${each.outcome}`);
  assert.deepEqual(verdicts(small), verdicts(large));
  const outcomesOf = (claim: string) =>
    [...new Set(small!.filter((each) => each.claim === claim).map((it) => it.outcome))].sort();
  assert.deepEqual(outcomesOf("threshold.trigger"), ["blocked", "skip"]);
  assert.deepEqual(outcomesOf("enable.starts"), ["blocked", "pass"]);
  assert.deepEqual(outcomesOf("garbage.mutable"), ["blocked", "pass"]);
  assert.deepEqual(outcomesOf("module.counting"), ["skip"]);
});

testOn("pypy3", "PyPy's report leads with its causes, in under 150 lines", async () => {
  const { stdout, status } = await conformance("run", "--", "pypy3");
  assert.match(stdout, /^Causes on PyPy.*\n {2}`gc\.\w+` is missing: .*blocks \d+ cases\n/);
  assert.ok(stdout.split("\n").length < 150);
  assert.equal(status, 1);
});

testOn("jython", "Jython, whose disable() raises, fails the claim about it", async () => {
  // Each failure starts Jython again, which takes seconds.
  const ids = ["default-thresholds", "past-the-threshold"];
  const all = await results(...ids.map((id) => `--case=disable.stops/${id}`), "--", "jython");
  assert.ok(all.every(({ outcome }) => outcome !== "pass"));
  assert.ok(all.some(({ outcome, cause }) => outcome === "fail" && /disable` raises/.test(cause!)));
});

const python3 = supportedPythons().findLast(({ version }) => /^3\.1[12]\./.test(version))!.path;

Deno.test("a fault that outlasts its case is no verdict on the cases after it", async () => {
  using folder = scratch();
  const wrapper = folder.write(
    "wrapper.py",
    `
import gc, runpy, sys
real = gc.freeze
def freeze():
    real()
    gc.is_finalized = gc.is_tracked = lambda _: None
gc.freeze = freeze
runpy.run_path(sys.argv[1])`,
  );
  const filter = ["--case", "threshold.quarter", "--case", "is_tracked.atoms/page-example"];
  const { stdout, status } = await conformance("run", ...filter, "--", python3, wrapper);
  assert.match(stdout, /1 passed alone.*The first is is_tracked.atoms\/page-example/);
  assert.equal(status, 0);
});

Deno.test("nor is a fault that outlasts a failing case", async () => {
  using folder = scratch();
  const wrapper = folder.write(
    "wrapper.py",
    `
import gc, runpy, sys
def break_is_tracked(*_):
    gc.is_tracked = lambda _: None
    return []
gc.get_objects = gc.is_finalized = break_is_tracked
runpy.run_path(sys.argv[1])`,
  );
  const ids = [
    "get_objects.all/each-kind",
    "is_tracked.atoms/page-example",
    "is_finalized.reports/page-example",
  ];
  const all = await results(...ids.flatMap((id) => ["--case", id]), "--", python3, wrapper);
  assert.deepEqual(all.map(({ outcome }) => outcome), ["fail", "pass", "fail"]);
});

Deno.test("a free-threaded build may put off a collection as far as its page says", async () => {
  const standIn = inRepository("packages/conformance/testing/free_threaded.py");
  const [within, beyond] = await Promise.all([
    results("--tier", "documented", "--", python3, standIn, "40"),
    results("--claim", "threshold.trigger", "--", python3, standIn, "60"),
  ]);
  const withOutcome = (all: typeof within, wanted: RegExp) =>
    all.filter(({ outcome }) => wanted.test(outcome)).map((each) => each.case);
  assert.deepEqual(withOutcome(within, /fail|blocked|error/), []);
  assert.deepEqual(withOutcome(beyond, /fail/), ["threshold.trigger/within-40-times"]);
});

Deno.test("--show-stderr passes on what the target writes there", async () => {
  const command = ["--", "sh", "-c", `echo from-the-target >&2; exec "$@"`, "sh", python3];
  const stderr = async (...flags: string[]) =>
    (await conformance("run", "--case", "collect.full/young", ...flags, ...command)).stderr;
  assert.match(await stderr("--show-stderr"), /from-the-target/);
  assert.equal(await stderr(), "");
});
