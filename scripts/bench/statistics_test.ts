import assert from "node:assert/strict";
import { geometricMean, median, spread } from "./statistics.ts";

Deno.test("a figure is the median, with the range beside it", () => {
  assert.equal(median([10, 1, 2, 4]), 3);
  assert.equal(spread([10, 1, 2]), "2.0x (1.0-10.0)");
  assert.equal(spread([0.5, 0.25, 2]), "0.50x (0.25-2.0)");
  assert.equal(geometricMean([2, 8]), 4);
});
