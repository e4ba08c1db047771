import assert from "node:assert/strict";
import type { ProfileName } from "@pygc/gc-api";
import { LIMITS, type Limits } from "../python/budget.ts";
import { parse } from "../python/parse.ts";
import type { Frame } from "./run.ts";
import { recordTyped } from "./typed_run.ts";

function lastFrameOf(
  source: string,
  limits: Partial<Limits> = {},
  profile: ProfileName = "3.12",
): Frame {
  const { statements, diagnostics } = parse(source);
  assert.deepEqual(diagnostics, []);
  return recordTyped(profile, source, statements, { ...LIMITS, seconds: Infinity, ...limits })
    .frames.at(-1)!;
}

const FOREVER = "for i in range(1000000000000):\n   ";

Deno.test("each limit stops a program, and names its unit", () => {
  const few = { operations: 5000 };
  const runaways: [source: string, limits: Partial<Limits>, unit: RegExp][] = [
    [`${FOREVER} pass`, { seconds: 0.02, operations: Infinity }, /seconds/],
    [`${FOREVER} pass`, few, /5,000 operations/],
    [`a = []\n${FOREVER} a.append([])`, { liveObjects: 100 }, /100 live objects/],
    [`${FOREVER} print(i)`, {}, /20,000 characters of output/],
    [`a = "x"\n${FOREVER} a += a`, {}, /operations/],
    ["a = ()\nfor i in range(60): a = (a, a)\nprint(a)", few, /operations/],
    ["a = ()\nfor i in range(60): a = (a, a)\n{a}", few, /operations/],
    ["a = []\na.append(a)\nb = []\nb.append(b)\na == b", {}, /levels of nesting/],
    ["def f(): f()\nf()", {}, /levels of nesting/],
    ["class A:\n  def __del__(self): A()\nA()", few, /operations|levels of nesting/],
    [
      `class A:\n  def __del__(self):\n   global i\n   ${FOREVER} pass\nA()\nprint("on")`,
      few,
      /operations/,
    ],
    [
      `import gc\ngc.set_debug(gc.DEBUG_STATS)\n${FOREVER} gc.collect()`,
      { outputCharacters: 500 },
      /characters of output/,
    ],
  ];
  for (const [source, limits, unit] of runaways) {
    assert.match(lastFrameOf(source, limits).error ?? "", unit, source);
  }
});

Deno.test("what turns out to be unsupported while it runs ends the program, even in __del__", () => {
  const source = "class A:\n  def __del__(self): [].sort()\nA()\nprint('on')";
  const { frames, diagnostics } = recordTyped("3.12", source, parse(source).statements);
  assert.equal(frames.length, 2);
  assert.deepEqual(diagnostics.map(({ from, to }) => source.slice(from, to)), ["[].sort()"]);
  assert.match(diagnostics[0]!.message, /^Not supported: this call of list\.sort/);
});

Deno.test("a loop's first objects and those in variables are drawn, and the rest are counted", () => {
  const { objects, undrawn } = lastFrameOf("a = None\nfor i in range(50): a = [a]");
  const labels = objects.map(({ label }) => label);
  assert.deepEqual(labels, ["a", "a#2", "a#3", "a#4", "a#5", "a#6", "a#50"]);
  assert.equal(undrawn, 43);
  assert.ok(objects.every(({ isGarbage }) => !isGarbage));
});

Deno.test("an instance's separate __dict__ is drawn as part of it, and a dict attribute is not", () => {
  for (const profile of ["3.8", "3.12"] as const) {
    const { objects, undrawn } = lastFrameOf("class A: pass\na = A()\na.table = {}", {}, profile);
    assert.deepEqual(objects.map(({ label }) => label), ["a", ".table"]);
    assert.deepEqual([objects[0]!.references, undrawn], [[objects[1]!.id], 0]);
  }
});
