// Writes fake recordings in the format that `run` uses.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Unrecorded, writeRunFile } from "../recording/run_file.ts";
import { writeSnapshot } from "../snapshot/files.ts";
import { FakeHeap, times } from "./fake_heap.ts";

export interface FakeProcess {
  /** The length of `__main__.LOG` in each snapshot. The snapshots are ten seconds apart. */
  readonly items: readonly number[];
  /** How many seconds the process keeps running after its last snapshot. */
  readonly runsOn?: number;
  readonly lost?: string;
}

interface FakeRecording extends Disposable {
  readonly folder: string;
}

/** The processes have the ids 1, 2 and so on, and their folders are `1-0`, `2-0` and so on. */
export async function fakeRecording(
  processes: readonly FakeProcess[],
  unrecorded: readonly Unrecorded[] = [],
): Promise<FakeRecording> {
  const folder = mkdtempSync(join(tmpdir(), "recording-"));
  await writeRunFile(folder, unrecorded);
  for (const [i, each] of processes.entries()) await writeProcess(folder, i + 1, each);
  return { folder, [Symbol.dispose]: () => rmSync(folder, { recursive: true }) };
}

async function writeProcess(folder: string, pid: number, fake: FakeProcess): Promise<void> {
  const { items, runsOn = 0, lost } = fake;
  const path = join(folder, `${pid}-0`);
  mkdirSync(path);
  const sample = (time: number) => ({ time, resident: 0, cpu: time, collections: [], pauses: [] });
  const lines: object[] = [
    { format: "pygc-timeline", version: 2, pid, parent: 0, started: 0, command: ["job.py"] },
  ];
  for (const [i, count] of items.entries()) {
    const heap = new FakeHeap();
    const log = heap.global("LOG", "list");
    times(count, () => heap.append(log, heap.add("bytes", 50_000)));
    await writeSnapshot(heap.snapshot(), join(path, `${i + 1}-interval.pygc`));
    lines.push({ ...sample(10 * (i + 1)), snapshot: i + 1 });
  }
  lines.push(sample(10 * items.length + runsOn), ...lost ? [{ lost }] : []);
  writeFileSync(join(path, "timeline.jsonl"), lines.map((line) => JSON.stringify(line)).join("\n"));
}
