import assert from "node:assert/strict";
import { parseScenarios } from "./parse.ts";

const line = (steps: unknown[], more = {}) => JSON.stringify({ id: "x", steps, ...more });

Deno.test("a bad scenario is refused with file, line, step and cause", () => {
  const cases: [string, RegExp][] = [
    ["{", /not JSON/],
    ["[]", /expected object/],
    ['{"id":"x"}', /steps: .*expected array/],
    [line([], { version: 2 }), /version 2.*Upgrade/],
    [line([], { thresholds: [1] }), /thresholds/],
    [line([["lsit", "a"]]), /step 0 \["lsit","a"\]: there is no such step/],
    [line([["list"]]), /step 0 .*expected \["list", name\]/],
    [line([["list", "a"], ["store", "a", 3, null]]), /step 1 .*slot: /],
    [
      line([["list", "a"], ["del", "a"], ["del", "a"]]),
      /step 2 .*"a" was never made, or has been deleted/,
    ],
    [line([["list", "a"], ["dict", "a"]]), /step 1 .*already exists/],
    [
      line([["tuple", "t", [null, null, null]], ["store", "t", 0, null]]),
      /step 1 .*made by "tuple"/,
    ],
    [line([["shutdown"], ["garbage"]]), /step 0 .*must come last/],
  ];
  for (const [text, cause] of cases) {
    const message = new RegExp(`^f.jsonl:3: .*${cause.source}`);
    assert.throws(() => parseScenarios(`${line([])}\r\n\r\n${text}`, "f.jsonl"), {
      name: "InputError",
      message,
    });
  }
});

Deno.test("a scenario with no version is version 1, and its trace is ignored", () => {
  const text = [line([["garbage"]], { trace: ["9 x"] }), line([["garbage"]], { version: 1 })].join(
    "\n",
  );
  const expected = { id: "x", steps: [["garbage"]] };
  assert.deepEqual(parseScenarios(text, "f").map(({ scenario }) => scenario), [expected, expected]);
});
