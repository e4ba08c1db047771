// Seeded synthetic series. Each shape is a function of the time, which runs from 0 to 1.

import assert from "node:assert/strict";
import fc from "fast-check";
import { trendOf } from "./trend.ts";

const RUNS = 400;
const MB = 1e6;
const MIN_GROWTH = 32_000;

/** `a` and `b` are random parameters from 0 to 1, which are fixed for one series. */
type Shape = (t: number, a: number, b: number) => number;
const saw = (t: number, teeth: number, phase: number) => (t * teeth + phase) % 1;

/** The share of the runs that got each answer. `noise` is the most that is added to a value. */
function answers(shape: Shape, noise: number) {
  const share = fc.noBias(fc.nat(1e6)).map((n) => n / 1e6);
  const counts = { growing: 0, unclear: 0, flat: 0 };
  const series = fc.array(fc.tuple(share, share), { minLength: 10, maxLength: 24, size: "max" });
  for (
    const [a, b, randoms] of fc.sample(fc.tuple(share, share, series), { seed: 1, numRuns: RUNS })
  ) {
    const times = randoms.map(([late], i) => (i + late / 3) / randoms.length);
    const values = times.map((t, i) => shape(t, a, b) + noise * randoms[i]![1]);
    counts[trendOf(times.map((t) => 600 * t), values, MIN_GROWTH).kind] += 1 / RUNS;
  }
  return counts;
}

/** Each leaking shape, with the minimum share of runs that must be classified as "growing". */
const LEAKS: Record<string, [Shape, number]> = {
  "a steady leak": [(t) => MB * t, 0.99],
  "a leak after a large start-up": [
    (t, a) => 50 * MB * Math.min(t / (0.05 + a / 5), 1) + MB * t,
    0.95,
  ],
  "a leak below a peak of the start-up": [(t) => t < 0.15 ? 50 * MB : MB * t, 0],
  "a leak that quickens": [(t) => MB * t * t, 0.95],
  "a leak in bursts": [(t, a, b) => MB * Math.floor(t * (5 + 5 * a) + b), 0.8],
  "a holder that is trimmed": [(t, a, b) => 4 * MB * t + MB * saw(t, 4 + 6 * a, b), 0.6],
  "a leak that begins late": [(t, a) => 4 * MB * Math.max(0, t - 0.3 - 0.4 * a), 0.4],
};

for (const [name, [shape, minGrowing]] of Object.entries(LEAKS)) {
  Deno.test(`${name} is not taken for flat`, () => {
    const { growing, flat } = answers(shape, 20_000);
    assert.ok(flat <= 0.02 && growing >= minGrowing, JSON.stringify({ growing, flat }));
  });
}

/** Each healthy shape, with the minimum share of runs that must be classified as "flat". */
const HEALTHY: Record<string, [Shape, number]> = {
  "noise": [() => 0, 0.9],
  "a sawtooth": [(t, a, b) => 10 * MB * saw(t, 2.5 + 5 * a, b), 0.8],
  "a swinging load": [(t, a, b) => 10 * MB * Math.sin(2 * Math.PI * ((1.5 + 2 * a) * t + b)), 0.8],
  "a cache that fills": [(t, a) => 10 * MB * Math.min(t / (0.1 + 0.5 * a), 1), 0.8],
  "a cache that fills ever more slowly": [
    (t, a) => 10 * MB * (1 - Math.exp(-t * (4 + 16 * a))),
    0.4,
  ],
  "one step": [(t, a) => t > a ? 10 * MB : 0, 0.6],
};

for (const [name, [shape, minFlat]] of Object.entries(HEALTHY)) {
  Deno.test(`${name} raises under one false alarm in 20`, () => {
    for (const noise of [1000, 100_000]) {
      const { growing, flat } = answers(shape, noise);
      assert.ok(growing < 0.05 && flat >= minFlat, JSON.stringify({ noise, growing, flat }));
    }
  });
}

Deno.test("a leak's rate is reported, and a small or a short uneven rise is unclear", () => {
  const trend = (times: number[], rate: number) =>
    trendOf(times, times.map((t) => rate * t), MIN_GROWTH);
  const times = [0, 10, 20, 30, 40, 50, 60, 70, 80];
  assert.deepEqual(trend(times, 1000), { kind: "growing", growth: 60_000, perMinute: 60_000 });
  assert.deepEqual([trend(times, 200).kind, trend(times, 50).kind], ["unclear", "flat"]);
  assert.equal(trendOf([0, 1, 2, 3], [0, 3 * MB, 4 * MB, 6 * MB], MIN_GROWTH).kind, "unclear");
  assert.equal(trend(times.slice(0, 3), MB).kind, "growing");
});
