// Bounds a recording's size, while keeping each process's snapshots evenly spread over time.

import { rm } from "node:fs/promises";
import {
  MIN_SUMMARISED_BYTES,
  ownerOf,
  type SnapshotFile,
  snapshotsIn,
  summaryPath,
  timelineSize,
} from "./folder.ts";
import { isRunning } from "./processes.ts";

/** More snapshots make a verdict surer, so a series of small files may keep twice as many. */
const MAX_SNAPSHOTS = 12, SMALL_SERIES_BYTES = 24_000_000;
/** The minimum disk space that a process's folder and timeline take. */
const FOLDER_BYTES = 8192;
/** The space reserved for a large snapshot's summary, which is written later. */
const SUMMARY_BYTES = 150_000;

/** Prunes only the given process folders, because any other folder may be the user's. */
export async function prune(folders: readonly string[], maxBytes: number): Promise<void> {
  const all = await Promise.all(folders.map(async (path) => ({
    path,
    ...ownerOf(path),
    files: await snapshotsIn(path),
    overhead: FOLDER_BYTES + await timelineSize(path),
  })));
  const sizeOf = ({ files }: { files: SnapshotFile[] }) =>
    files.reduce((sum, file) => sum + roomFor(file), 0);
  let excess = all.reduce((sum, each) => sum + each.overhead + sizeOf(each), -maxBytes);
  const thin = async (files: SnapshotFile[]) => {
    const [file] = files.splice(indexToDrop(files), 1);
    excess -= roomFor(file!);
    for (const path of [file!.path, summaryPath(file!, false), summaryPath(file!, true)]) {
      await rm(path, { force: true });
    }
  };
  for (const each of all) {
    const most = () => sizeOf(each) > SMALL_SERIES_BYTES ? MAX_SNAPSHOTS : 2 * MAX_SNAPSHOTS;
    while (each.files.length > most()) await thin(each.files);
  }
  // First remove the processes that have only an exit snapshot, which is too few for a verdict.
  all.sort((a, b) => a.started - b.started);
  const newest = all.at(-1)?.started;
  for (const each of all) {
    const isBrief = each.files.length === 1 && each.files[0]!.number === 1 &&
      each.files[0]!.reason === "exit";
    if (excess <= 0 || !isBrief || each.started === newest) continue;
    excess -= each.overhead + roomFor(each.files.pop()!);
    each.overhead = 0;
    await rm(each.path, { recursive: true, force: true });
  }
  // Then remove ended processes, while folders and timelines take over half of the budget.
  let overhead = all.reduce((sum, each) => sum + each.overhead, 0);
  for (const each of all) {
    if (excess <= 0 || overhead <= maxBytes / 2) break;
    if (each.started === newest || isRunning(each.pid)) continue;
    overhead -= each.overhead;
    excess -= each.overhead + sizeOf({ files: each.files.splice(0) });
    await rm(each.path, { recursive: true, force: true });
  }
  // Finally thin whichever series is largest, one snapshot at a time.
  while (excess > 0) {
    const [largest] = all.filter(({ files }) => files.length > 0)
      .sort((a, b) => sizeOf(b) - sizeOf(a));
    if (!largest) break;
    await thin(largest.files);
  }
}

function roomFor({ size }: SnapshotFile): number {
  return size + (size < MIN_SUMMARISED_BYTES ? 0 : SUMMARY_BYTES);
}

/**
 * Returns the index of the snapshot whose removal leaves the smallest gap. Interval snapshots are
 * dropped first, then the other kinds, then the first snapshot, and finally the last.
 */
function indexToDrop(files: readonly SnapshotFile[]): number {
  const cost = (i: number) =>
    files[i + 1]!.number - files[i - 1]!.number + (files[i]!.reason === "interval" ? 0 : 2 ** 32);
  const inner = files.map((_, i) => i).slice(1, -1);
  return inner.sort((a, b) => cost(a) - cost(b))[0] ?? 0;
}
