import assert from "node:assert/strict";
import { correlation, mannKendallPValue, theilSenSlope } from "./statistics.ts";

const pointsOf = (values: number[]) => values.map((value, time) => ({ time, value }));

function permutations(values: number[]): number[][] {
  if (values.length === 0) return [[]];
  return values.flatMap((first, i) =>
    permutations(values.toSpliced(i, 1)).map((o) => [first, ...o])
  );
}

Deno.test("the p-value is the share of all permutations with at most as many inversions", () => {
  const inversions = (order: number[]) =>
    order.flatMap((a, i) => order.slice(i + 1).filter((b) => b < a)).length;
  const all = permutations([1, 2, 3, 4, 5, 6]);
  const counts = all.map(inversions);
  for (const order of all.filter((_, i) => i % 7 === 0)) {
    const share = counts.filter((count) => count <= inversions(order)).length / all.length;
    assert.ok(Math.abs(mannKendallPValue(pointsOf(order)) - share) < 1e-12, `${order}`);
  }
  assert.ok(mannKendallPValue(pointsOf([5, 5, 5, 5, 5, 5])) >= 0.5);
});

Deno.test("the slope ignores a spike and a dip", () => {
  assert.equal(theilSenSlope(pointsOf([0, 3, 1e9, 9, 12, 15, -1e9, 21, 24])), 3);
});

Deno.test("correlation is 1 on a line, -1 on a falling one, and 0 with a constant", () => {
  const ys = [[5, 7, 9], [3, 2, 1], [4, 4, 4]];
  assert.deepEqual(ys.map((each) => correlation([1, 2, 3], each)), [1, -1, 0]);
});
