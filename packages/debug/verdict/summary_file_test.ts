import assert from "node:assert/strict";
import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { MIN_SUMMARISED_BYTES, summaryPath } from "../recording/folder.ts";
import { fakeRecording } from "../testing/recordings.ts";
import { summaryOf } from "./summary_file.ts";

Deno.test("a large snapshot's summary is cached until the snapshot changes or the cache is damaged", async () => {
  using recording = await fakeRecording([{ items: [1, 2] }]);
  const [path, other] = [1, 2].map((n) => `${recording.folder}/1-0/${n}-interval.pygc`);
  const file = { path: path!, number: 1, reason: "interval", size: MIN_SUMMARISED_BYTES };
  const size = async (options = {}) => (await summaryOf(file, options)).size;
  assert.equal(await size(), 50_000);
  const saved = summaryPath(file, false);
  if (Deno.build.os !== "windows") assert.equal(statSync(saved).mode & 0o077, 0);

  const marked = `${gunzipSync(readFileSync(saved))}`.replace('"size":50000', '"size":7');
  writeFileSync(saved, gzipSync(marked));
  assert.deepEqual([await size(), await size({ redact: true })], [7, 50_000]);
  writeFileSync(path!, readFileSync(other!));
  assert.equal(await size(), 100_000);
  writeFileSync(saved, readFileSync(saved).subarray(0, 60));
  assert.equal(await size(), 100_000);
});

Deno.test("a summary that cannot be cached is still returned, and the cause is reported", async () => {
  using recording = await fakeRecording([{ items: [1] }]);
  const path = `${recording.folder}/1-0/1-interval.pygc`;
  const file = { path, number: 1, reason: "interval", size: MIN_SUMMARISED_BYTES };
  mkdirSync(summaryPath(file, false));
  const told: string[] = [];
  assert.equal((await summaryOf(file, { onUnsaved: (cause) => told.push(cause) })).size, 50_000);
  assert.match(`${told}`, /cannot write .*000001\.summary\.gz/);
});
