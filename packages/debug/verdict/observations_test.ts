import assert from "node:assert/strict";
import { type Observation, selectObservations } from "./observations.ts";

/** Returns the selected snapshots' numbers and times. "#" is a busy second and "." an idle one. */
function chosen(seconds: string, lastReason = "interval", freed = 1e6): number[][] {
  const all = Array.from({ length: seconds.length + 1 }, (_, time) => ({
    time,
    file: { number: time, reason: time === seconds.length ? lastReason : "interval" },
    summary: { size: time === seconds.length ? 1e7 - freed : 1e7 },
    sample: { cpu: seconds.slice(0, time).replaceAll(".", "").length },
  }));
  const observations = selectObservations(all as Observation[]);
  return [observations.map(({ file }) => file.number), observations.map(({ time }) => time)];
}

Deno.test("idle time and teardown are left out, but not a long rest at the end", () => {
  assert.deepEqual(chosen("..##.##."), [[0, 3, 4, 6, 7], [0, 1, 2, 3, 4]]);
  assert.deepEqual(chosen("####", "exit")[0], [0, 1, 2, 3]);
  assert.deepEqual(chosen("####", "exit", 0)[0], [0, 1, 2, 3, 4]);
  assert.equal(chosen("########", "exit", 0)[0]!.at(-1), 7);
  assert.deepEqual(chosen("##", "exit")[0], [0, 1, 2]);
  assert.equal(chosen("###.....")[0]!.at(-1), 8);
});
