// In the sample recording, a list gains 100 kB every 30 s, and one timeline line is truncated.

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { toTraceEvents } from "../pictures/perfetto.ts";
import { recordingToHtml } from "../pictures/recording_html.ts";
import { judge } from "./judge.ts";

const SAMPLE = fileURLToPath(new URL("../testing/recording_v1", import.meta.url));

Deno.test("a version 1 recording gives its leak, its collections and its losses", async () => {
  const { answer, leaks, collections, lost } = (await judge(SAMPLE)).processes[0]!.verdict;
  assert.equal(answer, "leak");
  assert.deepEqual(
    leaks.map(({ pattern, bytes, bytesPerMinute }) => [pattern, bytes, bytesPerMinute]),
    [["app.LOG[*]", 200_000, 200_000]],
  );
  assert.deepEqual(collections.map(({ count, longest }) => [count, longest]), [[30, 0], [0, 0], [
    3,
    0.06,
  ]]);
  assert.deepEqual(lost, ["the disk is nearly full"]);
});

Deno.test("a recording's report has a chart and a picture, and its trace has each pause", async () => {
  const recording = await judge(SAMPLE);
  const html = await recordingToHtml(recording, 10);
  assert.equal(html.match(/<svg/g)!.length, 2);
  assert.ok(html.includes("&#60;app&#62;.py") && !html.includes("<app>"));
  const events: { ph: string; ts: number; dur: number }[] =
    JSON.parse(toTraceEvents(recording.processes)).traceEvents;
  assert.deepEqual(
    events.filter(({ ph }) => ph === "X").map(({ ts, dur }) => [ts, dur]),
    [[25e6, 20e3], [55e6, 40e3], [85e6, 60e3]],
  );
});

Deno.test("a folder that is missing or foreign is refused with the cause", async () => {
  const folder = Deno.makeTempDirSync();
  try {
    await assert.rejects(judge(`${folder}/none`), /cannot read .*none/);
    await assert.rejects(judge(folder), /not a folder that "run" has written/);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});

Deno.test("a version 2 recording also gives its stops, its notes and its unrecorded processes", async () => {
  const folder = SAMPLE.replace(/1$/, "2");
  const { processes, unrecorded } = await judge(folder);
  const { stops, notes } = processes[0]!.verdict;
  assert.deepEqual([stops.map(({ stopped }) => stopped), notes.length], [[1.25], 1]);
  assert.deepEqual(unrecorded.map(({ pid, command }) => [pid, command.length]), [[4243, 4]]);
  assert.deepEqual((await judge(folder, { redact: true })).unrecorded[0]!.command, ["python"]);
});
