import assert from "node:assert/strict";
import { SAMPLES } from "../python/samples.ts";
import { layOut } from "./layout.ts";
import { play } from "./play.ts";
import { NODE } from "./shared.ts";

Deno.test("each area is one band, which holds its objects apart, and each reference has an arrow", async () => {
  const runs = Object.values(SAMPLES).filter((source) => !source.includes("range"))
    .flatMap((source) => play({ program: { source }, profiles: ["2.7", "3.12"] }).runs);
  for (const { areas, frames } of runs) {
    for (const frame of frames) {
      const { bands, objects, arrows, width } = await layOut({ areas, objects: frame.objects });
      assert.equal(new Set(bands.map(({ area }) => area)).size, bands.length);
      for (const [i, { x, y, area }] of objects.entries()) {
        const { top, height } = bands.find((band) => band.area === area)!;
        assert.ok(y - NODE.height / 2 > top && y + NODE.height / 2 < top + height);
        assert.ok(x - NODE.width / 2 > 0 && x + NODE.width / 2 < width);
        for (const other of objects.slice(i + 1)) {
          assert.ok(Math.abs(x - other.x) > NODE.width || Math.abs(y - other.y) > NODE.height);
        }
      }
      const strong = objects.flatMap(({ references }) => references).length;
      const weak = objects.filter(({ weakTarget }) => weakTarget).length;
      assert.equal(arrows.filter(({ isWeak }) => !isWeak).length, strong);
      assert.equal(arrows.length, strong + weak);
    }
  }
});
