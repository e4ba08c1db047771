// Reads the folder that `run` records into, possibly while `run` is still writing to it.
// docs/servers.md describes the format.

import { lstat, mkdir, readdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { messageOf, SnapshotError } from "../errors.ts";
import { textOf } from "../snapshot/reading.ts";
import { isRunFile, readRunFile, RUN_FILE, type Unrecorded, writeRunFile } from "./run_file.ts";
import { parseTimeline, type Timeline } from "./timeline.ts";

const PROCESS_FOLDER = /^\d+-\d+$/;
const SNAPSHOT_FILE = /^(\d+)-(\w+)\.pygc$/;
/** Includes formats that we cannot unpack, so that such a file is reported and not ignored. */
const PACKED_ENDING = /(\.(gz|zip|zst|xz|bz2|7z|lz4))+$/i;
export const TIMELINE = "timeline.jsonl";
const MAX_TIMELINE_BYTES = 2 ** 28;
/** A smaller snapshot is analysed so quickly that its summary is not cached in a file. */
export const MIN_SUMMARISED_BYTES = 1_000_000;

export interface SnapshotFile {
  readonly path: string;
  /** The snapshot's sequence number within its process, from 1. */
  readonly number: number;
  /** `interval`, `request`, `exit`, or a signal's name. */
  readonly reason: string;
  readonly size: number;
}

export interface ProcessRecord extends Timeline {
  readonly snapshots: readonly SnapshotFile[];
  /** Why the timeline could not be read, if it could not. The record then has no samples. */
  readonly damaged: readonly string[];
}

/** Creates the folder. Refuses one that already has a recording, since the two would be mixed. */
export async function createRecording(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    if ((await processFolders(folder)).length > 0) {
      throw new SnapshotError("it has a recording already. Remove that, or give another --out");
    }
    const runFile = join(folder, RUN_FILE);
    const existing = await lstat(runFile).catch(ifGone(undefined));
    if (existing && !(existing.isFile() && await isRunFile(runFile))) {
      throw new SnapshotError(`its ${RUN_FILE} is not ours to replace. Give another --out`);
    }
    await writeRunFile(folder, []);
  } catch (cause) {
    throw new SnapshotError(`cannot record in ${folder}: ${messageOf(cause)}`, { cause });
  }
}

/** Returns a record for each process, in the order in which the processes started. */
export async function readRecording(folder: string): Promise<ProcessRecord[]> {
  try {
    if ((await stat(folder)).isFile()) {
      throw new SnapshotError(
        'it is a file. Give the folder of "run", unpacked if it is an archive',
      );
    }
    const paths = await processFolders(folder);
    if (paths.length === 0 && !(await filesIn(folder)).has(RUN_FILE)) {
      throw new SnapshotError('it is not a folder that "run" has written');
    }
    const records: ProcessRecord[] = [];
    for (const path of paths) {
      const record = await readProcess(path);
      if (record) records.push(record);
    }
    return records.sort((a, b) => a.started - b.started);
  } catch (cause) {
    throw new SnapshotError(`cannot read ${folder}: ${messageOf(cause)}`, { cause });
  }
}

/** The Pythons that ran under the command and are not in the recording. */
export async function readUnrecorded(folder: string): Promise<Unrecorded[]> {
  const path = (await filesIn(folder)).get(RUN_FILE);
  return path === undefined ? [] : await readRunFile(path);
}

/** Returns undefined for a process whose folder is still empty or has just been removed. */
async function readProcess(processFolder: string): Promise<ProcessRecord | undefined> {
  // List snapshots first. The header is written before any snapshot, so the timeline then has it.
  const snapshots = await snapshotsIn(processFolder);
  const path = (await filesIn(processFolder)).get(TIMELINE);
  let damage = `${path ?? join(processFolder, TIMELINE)}: it is ${path ? "empty" : "missing"}`;
  try {
    const timeline = path === undefined ? undefined : await readTimeline(path);
    if (timeline) return { ...timeline, snapshots, damaged: [] };
    if (snapshots.length === 0) return undefined;
  } catch (error) {
    if (isGone(error)) return undefined;
    damage = `${path}: ${messageOf(error)}`;
  }
  const { pid, started } = ownerOf(processFolder);
  return {
    ...{ pid, parent: 0, started: started / 1000, command: [], snapshots, damaged: [damage] },
    ...{ samples: [], losses: [], stops: [], notes: [] },
  };
}

async function readTimeline(path: string): Promise<Timeline | undefined> {
  let text = "";
  for await (const piece of textOf(path, { maxBytes: MAX_TIMELINE_BYTES })) text += piece;
  return parseTimeline(text);
}

/** Maps each name, without compression suffixes, to its path. Prefers plain, then gzipped. */
async function filesIn(folder: string): Promise<Map<string, string>> {
  const names: string[] = await readdir(folder).catch(ifGone([]));
  const rank = (name: string) => name.replace(/\.gz$/i, ".").length;
  names.sort((a, b) => rank(b) - rank(a));
  return new Map(names.map((name) => [name.replace(PACKED_ENDING, ""), join(folder, name)]));
}

export async function processFolders(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory() && PROCESS_FOLDER.test(entry.name))
    .map(({ name }) => join(folder, name));
}

/** Lists a process's snapshots, earliest first. */
export async function snapshotsIn(processFolder: string): Promise<SnapshotFile[]> {
  const files: SnapshotFile[] = [];
  for (const [name, path] of await filesIn(processFolder)) {
    const [, number, reason] = SNAPSHOT_FILE.exec(name) ?? [];
    const size = reason && await sizeOf(path);
    if (size) files.push({ path, number: Number(number), reason, size });
  }
  return files.sort((a, b) => a.number - b.number);
}

/** Returns the path of a snapshot's cached summary. A redacted summary has a separate file. */
export function summaryPath({ path, number }: SnapshotFile, isRedacted: boolean): string {
  const name = `${number}`.padStart(6, "0");
  return join(dirname(path), `${name}.summary${isRedacted ? "-redacted" : ""}.gz`);
}

/** Parses the name of a process's folder. `started` is in milliseconds since the Unix epoch. */
export function ownerOf(processFolder: string): { pid: number; started: number } {
  const [pid, started] = basename(processFolder).split("-").map(Number);
  return { pid: pid!, started: started! };
}

export function timelineSize(processFolder: string): Promise<number> {
  return sizeOf(join(processFolder, TIMELINE));
}

function sizeOf(path: string): Promise<number> {
  return stat(path).then(({ size }) => size, ifGone(0));
}

/** Whether an error is ENOENT. `run` may remove a file at any moment to stay within --max-disk. */
export function isGone(error: unknown): boolean {
  const { code } = ((error as Error).cause ?? error) as { code?: string };
  return code === "ENOENT";
}

export function ifGone<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (isGone(error)) return fallback;
    throw error;
  };
}
