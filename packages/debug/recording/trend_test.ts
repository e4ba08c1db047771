import assert from "node:assert/strict";
import fc from "fast-check";
import type { ProcessRecord } from "./folder.ts";
import { momentsOf } from "./moments.ts";
import { trendOf } from "./trend.ts";

const TIMES = Array.from({ length: 12 }, (_, i) => 10 * i);
const trend = (size: (time: number) => number) => trendOf(TIMES, TIMES.map(size), 1000);

Deno.test("a steady leak has its own rate, whatever the warm-up and the passing load", () => {
  const loads = fc.array(fc.nat(200), { minLength: 12, maxLength: 12 });
  fc.assert(
    fc.property(fc.integer({ min: 100, max: 1e6 }), fc.nat(1e9), loads, (rate, warmUp, load) => {
      const { kind, perMinute } = trend((t) =>
        rate * t + warmUp * Math.min(t / 20, 1) + load[t / 10]!
      );
      assert.equal(kind, "growing");
      assert.ok(Math.abs(perMinute / (60 * rate) - 1) < 0.05);
    }),
    { seed: 1 },
  );
});

Deno.test("what fills up, is emptied, or jumps once is no leak", () => {
  assert.equal(trend((t) => 1e5 * Math.min(t, 60)).kind, "levelled");
  assert.equal(trend((t) => 1e7 * (1 - Math.exp(-t / 25))).kind, "levelled");
  assert.notEqual(trend((t) => 1e5 * (t % 40)).kind, "growing");
  assert.notEqual(trend((t) => t > 95 ? 1e7 : 0).kind, "growing");
  assert.notEqual(trend((t) => 1e5 * Math.abs(t - 75) + t).kind, "growing");
  assert.equal(trend((t) => 5 * t).kind, "flat");
});

/** The snapshots that are used, when each "#" is a busy second and each "." an idle one. */
function chosen(seconds: string, lastReason = "interval"): number[][] {
  const numbers = Array.from({ length: seconds.length + 1 }, (_, i) => i);
  const record: ProcessRecord = {
    ...{ pid: 1, parent: 0, started: 0, command: [], losses: [], stops: [], notes: [] },
    snapshots: numbers.map((number) => (
      { number, path: "", size: 1, reason: number === seconds.length ? lastReason : "interval" }
    )),
    samples: numbers.map((time) => {
      const cpu = seconds.slice(0, time).replaceAll(".", "").length;
      return { time, cpu, snapshot: time, resident: 0, collections: [], pauses: [] };
    }),
  };
  const moments = momentsOf(record);
  return [moments.map(({ file }) => file.number), moments.map(({ time }) => time)];
}

Deno.test("idle time and teardown are left out, but not a long rest at the end", () => {
  assert.deepEqual(chosen("..##.##."), [[0, 3, 4, 6, 7], [0, 1, 2, 3, 4]]);
  assert.deepEqual(chosen("####", "exit")[0], [0, 1, 2, 3]);
  assert.deepEqual(chosen("##", "exit")[0], [0, 1, 2]);
  assert.equal(chosen("###.....")[0]!.at(-1), 8);
});
