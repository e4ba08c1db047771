import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";
import { recordCollections } from "./mod.ts";

Deno.test("the recorder gives percentiles by nearest rank, and a trace in microseconds", () => {
  const gc = createGc("3.12");
  const recorder = recordCollections(gc);
  const { now } = performance;
  let clock = 0;
  let pause = 0;
  performance.now = () => clock;
  gc.callbacks.push((phase) => clock += phase === "start" ? ++pause : 0);
  try {
    for (let i = 0; i < 100; i++) gc.collect(i % 3);
  } finally {
    performance.now = now;
  }
  recorder.stop();
  gc.collect();
  assert.deepEqual(recorder.pauses(), {
    count: 100,
    total: 5050,
    p50: 50,
    p90: 90,
    p99: 99,
    max: 100,
  });
  const { name, ph, ts, dur } = JSON.parse(recorder.toPerfetto()).traceEvents[2];
  assert.deepEqual({ name, ph, ts, dur }, { name: "generation 2", ph: "X", ts: 3000, dur: 3000 });
});
