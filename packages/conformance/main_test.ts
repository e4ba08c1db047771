import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { conformance, pathOf, scratch } from "./testing/program.ts";

const TOY = ["run", "--adapter", pathOf("examples/tracing_adapter.ts")];
const RING = '{"id":"é","steps":[["list","a"],["store","a",0,"a"],["del","a"],["collect",2]]}';

Deno.test("trace reads a file however an editor saved it", () => {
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

Deno.test("a failure shows the claim, its link, expected and actual, and how to rerun it", () => {
  const { status, stdout } = conformance(...TOY, "--claim", "collect.young");
  assert.equal(status, 1);
  assert.match(
    stdout,
    /claim +collect\(0\) collects.*\n +see +https:.*\n +expected .*deref old\n +actual .*deref none\n +rerun .* --case collect.young\//s,
  );
});

Deno.test("the tool writes known failures, keeps comments, and fails on an unexpected pass", () => {
  using folder = scratch();
  const file = folder.write(
    "known.txt",
    "\uFEFF# mine\r\n\r\ncollect.full/young\r\nfreeze.count/rises-and-falls # later\r\n",
  );
  const run = (...more: string[]) =>
    conformance(
      ...TOY,
      "--claim",
      "collect.full",
      "--claim",
      "collect.oldest",
      "--claim",
      "collect.young",
      "--known-failures",
      file,
      ...more,
    );
  assert.match(run().stdout, /UNEXPECTED-PASS collect.full\/young/);
  assert.equal(run("--update").status, 0);
  assert.deepEqual(Deno.readTextFileSync(file).split("\r\n"), [
    "# pygc known failures, version 1",
    "# mine",
    "",
    "freeze.count/rises-and-falls # later",
    "collect.young/spares-a-survivor",
    "",
  ]);
  assert.equal(run().status, 0);
  folder.write("known.txt", "\nno/such");
  assert.match(run().stderr, /known.txt:2: there is no case "no\/such"/);
  folder.write("known.txt", "# pygc known failures, version 2");
  assert.match(run().stderr, /version 2.*Upgrade/);
});

Deno.test("a version 1 report opens, and its text stays text in every format", () => {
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
    conformance(
      "fuzz",
      "--profile",
      profile,
      "--seed",
      "1",
      "--count",
      "100",
      "--adapter",
      adapter,
    );
  assert.match(fuzz("3.8").stdout, /agree on 100 scenarios \(seed 1\)/);
  const { status, stdout } = fuzz("3.12");
  assert.equal(status, 1);
  assert.match(stdout, /def scenario\(\):\n {4}start\(\)\n( {4}at\(\d\); .*\n){1,6} {4}end\(\)/);
});
