import assert from "node:assert/strict";
import fc from "fast-check";
import { ABSENT, IntTable } from "./int_table.ts";

Deno.test("an IntTable agrees with a Map as it grows and shrinks", () => {
  const key = fc.oneof(fc.integer({ min: -90, max: 90 }), fc.integer()).filter((key) => key !== 0);
  const steps = fc.array(fc.tuple(key, fc.boolean()), { maxLength: 500, size: "max" });
  const property = fc.property(steps, (steps) => {
    const [table, model] = [new IntTable(), new Map<number, number>()];
    const agrees = () => steps.every(([key]) => table.get(key) === (model.get(key) ?? ABSENT));
    for (const [i, [key, isSet]] of steps.entries()) {
      if (isSet) table.set(key, i), model.set(key, i);
      else table.delete(key), model.delete(key);
    }
    for (const key of model.keys()) {
      assert.ok(agrees());
      table.delete(key), model.delete(key);
    }
    assert.ok(agrees());
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
