import assert from "node:assert/strict";
import fc from "fast-check";
import { Heap, OverReleaseError } from "../mod.ts";

Deno.test("a box with many holds drops the earliest, and keeps the others in order", () => {
  const op = fc.oneof(
    { arbitrary: fc.constantFrom("hold", "drop", "drop", "drop"), weight: 100 },
    { arbitrary: fc.constantFrom("fill", "fill", "clear"), weight: 3 },
  );
  const steps = fc.array(fc.tuple(op, fc.nat(19)), { maxLength: 400, size: "max" });
  const property = fc.property(steps, (steps) => {
    const heap = new Heap();
    const objects = Array.from({ length: 20 }, () => heap.list());
    const box = heap.box(null);
    const model: number[] = [];
    const hold = (n: number) => (box.hold(objects[n]!), model.push(n));
    for (const [op, n] of steps) {
      if (op === "hold") hold(n);
      else if (op === "fill") { for (let i = 0; i < 50; i++) hold(i * n % 20); }
      else if (op === "clear") box.clear(), model.length = 0;
      else if (model.includes(n)) box.drop(objects[n]!), model.splice(model.indexOf(n), 1);
      else assert.throws(() => box.drop(objects[n]!), OverReleaseError);
    }
    const held: number[] = [];
    box.traverse((value) => held.push(objects.indexOf(value as never)));
    assert.deepEqual(held, model);
    heap.verify();
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
