import assert from "node:assert/strict";
import { writeSnapshot } from "../snapshot/files.ts";
import { Sketch, times } from "../testing/sketch.ts";
import { findingsIn } from "./findings.ts";
import type { Moment } from "./moments.ts";

/** Four snapshots, of which the second ends the warm-up. */
async function leaksOf(draw: (sketch: Sketch, step: number) => void): Promise<unknown[]> {
  const folder = Deno.makeTempDirSync();
  try {
    const moments: Moment[] = [];
    for (const step of [1, 2, 3, 4]) {
      const [sketch, path] = [new Sketch(), `${folder}/${step}.pygc`];
      draw(sketch, step);
      await writeSnapshot(sketch.snapshot(), path);
      const file = { path, number: step, reason: "interval", size: 1 };
      moments.push({ file, time: step, cpu: step, collections: step });
    }
    return (await findingsIn(moments, 10)).leaks.map(({ pattern, bytes }) => [pattern, bytes]);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

Deno.test("threads that never end leak their variables", async () => {
  const leaks = await leaksOf((sketch, step) =>
    times(10 * step, () => {
      const frame = sketch.add("frame", 0, { rootName: "serve" });
      sketch.link(frame, "serve:body", sketch.add("bytes", 5_000), "variable");
    })
  );
  assert.deepEqual(leaks, [["serve:body", 100_000]]);
});

Deno.test("a container that is copied as it grows leaks, though an address comes back", async () => {
  const leaks = await leaksOf((sketch, step) => {
    const state = sketch.global("STATE", "State");
    if (step % 2 === 1) sketch.add("int");
    const items = sketch.link(state, "items", sketch.add("list"));
    times(10 * step, () => sketch.append(items, sketch.add("bytes", 5_000)));
  });
  assert.deepEqual(leaks, [["__main__.STATE.items", 100_000]]);
});
