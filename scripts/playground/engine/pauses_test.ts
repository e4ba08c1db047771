import assert from "node:assert/strict";
import { pausesOf } from "./pauses.ts";
import { TURNOVER } from "./shared.ts";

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
