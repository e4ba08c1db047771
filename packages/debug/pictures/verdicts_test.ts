import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import type { Unrecorded } from "../recording/run_file.ts";
import { type FakeProcess, fakeRecording } from "../testing/recordings.ts";
import { judge } from "../verdict/judge.ts";
import { asPlainText } from "./sections.ts";
import { recordingSection } from "./verdicts.ts";

const STEADY = { items: [1, 9, 9, 9, 9, 9, 9, 9] };
const LEAKING = { items: [1, 2, 3, 4, 5, 6, 7, 8] };
const BRIEF = { items: [9] };

async function verdict(
  processes: FakeProcess[],
  { unrecorded, damaged }: { unrecorded?: Unrecorded[]; damaged?: string } = {},
) {
  using fake = await fakeRecording(processes, unrecorded);
  if (damaged) writeFileSync(`${fake.folder}/${damaged}`, "{");
  const recording = await judge(fake.folder);
  return `${recording.answer}: ${asPlainText(recordingSection(recording, 10))}`;
}

Deno.test('"No leak" is given only for a complete recording in which nothing rises', async () => {
  assert.match(await verdict([STEADY]), /^no-leak: No leak was found in 1 process\.\n/);
  assert.match(await verdict([STEADY, BRIEF]), /^no-leak: .* 1 more ended too soon/);
  const unrecorded = [{ pid: 9, command: ["python", "-E"], cause: "it has -E" }];
  const unknown: [Promise<string>, RegExp][] = [
    [verdict([]), /No Python process was recorded/],
    [verdict([{ items: [9, 9, 9, 9, 9] }]), /too few snapshots of 1 process\. Record for longer/],
    [verdict([{ ...STEADY, runsOn: 100 }]), /the last third of that time has none/],
    [verdict([STEADY, { ...BRIEF, runsOn: 70 }]), /too few snapshots of 1 process/],
    [verdict([STEADY, { items: [1, 5, 6] }]), /is rising in 1 process[^]*__main__\.LOG\[\*\]/],
    [verdict([STEADY], { unrecorded }), /1 process could not be recorded[^]*it has -E/],
    [verdict([STEADY], { damaged: "run.json" }), /not known whether every Python[^]*run\.json/],
  ];
  for (const [text, reason] of unknown) {
    assert.match(await text, /^unknown: /);
    assert.match(await text, reason);
    assert.doesNotMatch(await text, /No leak was found/);
  }
});

Deno.test("a damaged snapshot is skipped, and the others still give a verdict", async () => {
  assert.match(
    await verdict([LEAKING, STEADY], { damaged: "1-0/4-interval.pygc" }),
    /^leak: .* in 1 of 2 processes[^]*Left out: .*4-interval\.pygc[^]*__main__\.LOG\[\*\] -> bytes/,
  );
});

Deno.test("a finding with no allocation site suggests --trace-allocations", async () => {
  assert.match(await verdict([LEAKING]), /record with --trace-allocations/);
});

Deno.test("each process without a verdict takes one line, which lists its lost snapshots", async () => {
  const two = [BRIEF, { ...BRIEF, lost: "the disk is nearly full" }];
  const [short, long] = [await verdict(two), await verdict([...two, BRIEF])];
  assert.equal(long.split("\n").length, short.split("\n").length + 1);
  assert.match(short, /^ process 2 .*job\.py.*the disk is nearly full/m);
});
