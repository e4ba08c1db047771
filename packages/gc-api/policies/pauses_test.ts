// The pause benchmark at a thirty-second of its size and threshold 0, by counts and not by the
// clock.

import assert from "node:assert/strict";
import { createGc, type Dict, type GcObject, type List } from "@pygc/gc-api";
import fc from "fast-check";
import { measure, PROFILES, type Scale } from "../testing/pause_figures.ts";
import { dice, HostNode, instances, inTurn, ring, type Shape, SHAPES } from "../testing/shapes.ts";

const MILLION: Scale = { size: 32_000, turnover: 100_000, thresholdScale: 1 / 32 };

/** 3.13's figures over 3.12's. */
function ratios(shape: Shape, scale: Scale) {
  const [whole, incremental] = PROFILES.map((profile) => measure(profile, shape, scale));
  return {
    pause: incremental!.longestWork / whole!.longestWork,
    work: incremental!.totalWork / whole!.totalWork,
    peak: incremental!.peakObjects / whole!.peakObjects,
  };
}

function assertWithin(figures: ReturnType<typeof ratios>, pause: number): void {
  assert.ok(
    figures.pause <= pause && figures.work <= 2 && figures.peak <= 2,
    JSON.stringify(figures),
  );
}

for (const [name, shape] of Object.entries(SHAPES)) {
  // Each of its lists is one dead structure, and at this size a sixth of the heap.
  const pause = name === "passing-lists" ? 0.2 : 0.1;
  Deno.test(`${name}: 3.13 has a tenth of 3.12's longest pause, within twice its objects and work`, () => {
    assertWithin(ratios(shape, MILLION), pause);
    assertWithin(ratios(shape, { size: 2000, turnover: 150_000 }), Infinity);
  });
}

Deno.test("every shape takes a step for each object that it makes, so no stall is its own", () => {
  for (const [name, shape] of Object.entries(SHAPES)) {
    const gc = createGc("3.12");
    gc.disable();
    let [before, most] = [0, 0];
    const step = () => {
      most = Math.max(most, gc.heap.size - before);
      before = gc.heap.size;
    };
    shape.build(gc, 2000, step)();
    step();
    // The few containers that hold a shape are made without a step.
    assert.ok(most <= 3, `${name} made ${most} objects in one step`);
  }
});

const recipes = fc.record({
  holder: fc.constantFrom("list", "dict", "pins"),
  piece: fc.constantFrom("ring", "star", "hosts"),
  length: fc.constantFrom(1, 2, 7, 40, 300),
  atoms: fc.constantFrom(0, 0, 5, 30),
  victim: fc.constantFrom("oldest", "any", "hot"),
  pointsAtTheLiving: fc.boolean(),
  seed: fc.integer({ min: 1, max: 2 ** 30 }),
});

function shapeFrom(
  recipe: typeof recipes extends fc.Arbitrary<infer Recipe> ? Recipe : never,
): Shape {
  const { piece, length, atoms, victim } = recipe;
  return {
    title: JSON.stringify(recipe),
    build({ heap }, size, step) {
      const roll = dice(recipe.seed);
      const nodes = piece === "hosts"
        ? { create: () => new HostNode(heap) }
        : instances(heap, step);
      const count = Math.ceil(size / (length + 1));
      const living = Array.from({ length: 100 }, () => heap.list());
      const pins: GcObject[] = [];
      const holder = recipe.holder === "dict" ? heap.dict() : heap.list(Array(count).fill(null));
      const replace = (place: number) => {
        using hub = heap.list([
          ...Array(atoms).fill("atom"),
          recipe.pointsAtTheLiving && living[roll(100)],
        ]);
        hub.append(hub);
        for (let i = 0; i < (piece === "star" ? length : 1); i++) {
          using part = piece === "star" ? heap.tuple([hub]) : ring(nodes, length);
          hub.append(part);
        }
        if (recipe.holder !== "pins") (holder as List | Dict).set(place, hub);
        else pins.splice(place, 1, hub.incref())[0]?.decref();
        return length + 1;
      };
      const oldest = inTurn(count, replace);
      if (victim === "oldest") return oldest;
      return () => replace(roll(victim === "hot" ? Math.ceil(count / 20) : count));
    },
  };
}

Deno.test("so does a shape that is drawn at random", () => {
  fc.assert(
    fc.property(recipes, (recipe) => assertWithin(ratios(shapeFrom(recipe), MILLION), 0.1)),
    { seed: 1, numRuns: Deno.env.get("SOAK") ? 200 : 12, endOnFailure: true },
  );
});
