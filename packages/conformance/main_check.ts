import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { scratch } from "../../scripts/testing/scratch.ts";
import { conformance, pathOf } from "./testing/program.ts";

const TOY = ["run", "--adapter", pathOf("examples/tracing_adapter.ts")];
const RING = '{"id":"é","steps":[["list","a"],["store","a",0,"a"],["del","a"],["collect",2]]}';

Deno.test("trace reads UTF-8 and UTF-16, with or without a BOM, and refuses Latin-1", () => {
  using folder = scratch();
  const text = `\r\n${RING}\r\n  \r\n`;
  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  for (
    const content of [
      text,
      `\uFEFF${text}`,
      utf16(`\uFEFF${text}`),
      utf16(text),
      utf16(`\uFEFF${text}`).swap16(),
    ]
  ) {
    const { stdout } = conformance("trace", "--profile", "3.12", folder.write("s.jsonl", content));
    assert.equal(stdout, '{"id":"é","trace":["3 collect 1"]}\n');
  }
  const { status, stderr } = conformance(
    "trace",
    "--profile",
    "3.12",
    folder.write("s.jsonl", Buffer.from(text, "latin1")),
  );
  assert.deepEqual([status, /s.jsonl:2: this is not valid utf-8/.test(stderr)], [2, true]);
});

Deno.test("bad use exits with 2 and names the cause", () => {
  const uses: [string[], RegExp][] = [
    [["run"], /give --profile/],
    [["run", "--profile", "3.7"], /Allowed choices are 2.2, /],
    [["run", "--profile", "3.12", "--claim", "colect"], /no case or claim "colect"/],
    [["run", "--profile", "2.2", "--claim", "freeze"], /no case of profile 2.2/],
    [["run", "--", "no-such-python"], /no-such-python could not be started/],
    [["run", "--adapter", "no-such.ts"], /cannot load .*no-such.ts/],
    [["trace", "--profile", "3.12", "no-such.jsonl"], /cannot read no-such.jsonl/],
    [["report", pathOf("deno.json")], /is not a conformance report/],
    [["export", "--format", "python"], /needs --profile/],
  ];
  for (const [args, cause] of uses) {
    const { status, stderr } = conformance(...args);
    assert.match(stderr, cause);
    assert.equal(status, 2);
  }
});

Deno.test("a failure shows the claim, its link, the Python that fails, and how to rerun it", () => {
  const id = "collect.young/spares-a-survivor";
  const { status, stdout } = conformance(...TOY, "--case", id);
  assert.equal(status, 1);
  assert.match(
    stdout,
    /claim +collect\(0\) collects.*\n +see +https:.*\n +python +import gc\n.*assert old_ref\(\) is not None\n +# \^ FAILS: got None\n +rerun .* --case collect.young\//s,
  );
  assert.match(conformance("list", "--case", id).stdout, /assert old_ref\(\) is not None\n/);
});

Deno.test("a blocked case is a finding until it is a known failure", () => {
  using folder = scratch();
  const run = (...more: string[]) => conformance(...TOY, "--case", "freeze.unfreeze", ...more);
  const known = ["--known-failures", folder.path("known.txt")];
  assert.match(run().stdout, /`gc.freeze` is missing: blocks \d cases/);
  assert.deepEqual([run(), run(...known, "--update"), run(...known)].map((it) => it.status), [
    1,
    0,
    0,
  ]);
});

Deno.test("--no-refcounting skips the cases in which objects die by count", () => {
  const { stdout } = conformance("run", "--profile=3.12", "--claim=module", "--no-refcounting");
  assert.match(stdout, /Skipped \d+: needs objects to die by reference count/);
});

Deno.test("--update rewrites known failures and keeps comments; an unexpected pass fails", () => {
  using folder = scratch();
  const file = folder.write(
    "known.txt",
    "\uFEFF# mine\r\n\r\ncollect.full/young\r\nfreeze.count/rises-and-falls # later\r\n",
  );
  const run = (...more: string[]) =>
    conformance(
      ...TOY,
      "--case=collect.full/young",
      "--case=collect.young/spares-a-survivor",
      "--known-failures",
      file,
      ...more,
    );
  assert.match(run().stdout, /UNEXPECTED-PASS collect.full\/young/);
  assert.equal(run("--update").status, 0);
  assert.deepEqual(Deno.readTextFileSync(file).split("\r\n"), [
    "\uFEFF# pygc known failures, version 1",
    "# mine",
    "",
    "freeze.count/rises-and-falls # later",
    "collect.young/spares-a-survivor",
    "",
  ]);
  assert.equal(run().status, 0);
  folder.write("known.txt", "\nno/such");
  assert.match(run().stderr, /known.txt:2: there is no case "no\/such"/);
  assert.match(run("--update").stderr, /dropped no\/such/);
  assert.doesNotMatch(Deno.readTextFileSync(file), /no\/such/);
  folder.write("known.txt", "Some other file.");
  assert.deepEqual([run("--update").status, Deno.readTextFileSync(file)], [2, "Some other file."]);
  folder.write("known.txt", "# pygc known failures, version 2");
  assert.match(run().stderr, /version 2.*Upgrade/);
});

Deno.test("a version 1 report opens, and its text is escaped in every format", () => {
  const report = pathOf("testing/report_v1.json");
  const as = (format: string) => conformance("report", report, "--format", format).stdout;
  assert.deepEqual(JSON.parse(as("json")), JSON.parse(Deno.readTextFileSync(report)));
  assert.match(as("text"), /1 passed, 1 failed, 1 skipped/);
  assert.match(as("text"), /-- 'my python' 'it'\\''s'/);
  assert.match(as("junit"), /tests="3" failures="1" errors="0" skipped="1"/);
  for (const format of ["junit", "html"]) {
    assert.match(as(format), /&#60;script&#62;&#38;\uFFFD/);
    assert.doesNotMatch(as(format), /<script/);
  }
});

Deno.test("a version 2 report opens, with its causes", () => {
  const report = pathOf("testing/report_v2.json");
  const as = (format: string) => conformance("report", report, "--format", format).stdout;
  assert.deepEqual(JSON.parse(as("json")), JSON.parse(Deno.readTextFileSync(report)));
  assert.match(as("text"), /`gc.freeze` is missing: fails 1 case, blocks 1 case/);
  assert.match(as("html"), /<summary><code>gc.freeze<\/code> is missing/);
  assert.match(as("junit"), /<error message="blocked: `gc.freeze` is missing">/);
});

Deno.test("export gives each case with its claim and needs, and the protocol's schema", () => {
  const { claims, cases } = JSON.parse(
    conformance("export", "--case", "finalizer.once/by-count").stdout,
  );
  assert.deepEqual([claims[0].id, cases.length, cases[0].needs], ["finalizer.once", 1, [
    "finalizer",
  ]]);
  const { $defs } = JSON.parse(conformance("export", "--format", "schema").stdout);
  assert.deepEqual(Object.keys($defs), ["hello", "introduction", "request", "response"]);
});

Deno.test("fuzz shrinks a disagreement to a few steps of Python", () => {
  using folder = scratch();
  const adapter = folder.write(
    "other.ts",
    `
    import { pygcAdapter } from ${JSON.stringify(new URL("mod.ts", import.meta.url))};
    export default pygcAdapter("3.8");`,
  );
  const fuzz = (profile: string) =>
    conformance("fuzz", "--profile", profile, "--seed=1", "--count=100", "--adapter", adapter);
  assert.match(fuzz("3.8").stdout, /agree on 100 scenarios \(seed 1\)/);
  const { status, stdout } = fuzz("3.12");
  assert.equal(status, 1);
  assert.match(stdout, /def scenario\(\):\n {4}start\(\)\n( {4}at\(\d\); .*\n){1,6} {4}end\(\)/);
});

Deno.test("a 3.13 that skips the callback of a finalizer's weakref passes run and fuzz", () => {
  using folder = scratch();
  const adapter = folder.write(
    "late.ts",
    `
    import { faultyAdapter } from ${
      JSON.stringify(new URL("testing/faulty_adapter.ts", import.meta.url))
    };
    export default faultyAdapter((gc, heap) => {
      let collections = 0;
      const collect = (...args) => {
        collections++;
        try { return gc.collect(...args); } finally { collections--; }
      };
      const weakref = (target, callback) => heap.weakref(target, collections ? () => {} : callback);
      return { gc: { collect }, weakref };
    }, "3.13-generational");`,
  );
  assert.equal(conformance("run", "--claim", "weakref", "--adapter", adapter).status, 0);
  const { stdout } = conformance("fuzz", "--seed=1", "--count=100", "--adapter", adapter);
  assert.match(stdout, /^Note: .* without its callback.*\n.* agree on 100 scenarios/);
});
