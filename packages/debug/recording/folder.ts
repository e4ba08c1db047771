// The folder that `run` fills, which may be read while it is being written. docs/servers.md has the
// format.

import { lstat, mkdir, readdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { messageOf, SnapshotError } from "../errors.ts";
import { textOf } from "../snapshot/reading.ts";
import { isRunFile, readRunFile, RUN_FILE, type Unrecorded, writeRunFile } from "./run_file.ts";
import { parseTimeline, type Timeline } from "./timeline.ts";

const PROCESS_FOLDER = /^\d+-\d+$/;
const SNAPSHOT_FILE = /^(\d+)-(\w+)\.pygc$/;
/** Also of what cannot be read, so that it is refused and not passed over. */
const PACKED_ENDING = /(\.(gz|zip|zst|xz|bz2|7z|lz4))+$/i;
export const TIMELINE = "timeline.jsonl";
const MAX_TIMELINE_BYTES = 2 ** 28;
/** A smaller snapshot is analysed in a moment, so its summary is not worth a file. */
export const MIN_SUMMARISED_BYTES = 1_000_000;

export interface SnapshotFile {
  readonly path: string;
  /** Its position among all that its process has taken. */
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

/** Refuses a folder that has a recording already, which would be mixed with the new one. */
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

/** Each process, in the order in which they started. */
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

/** Nothing for a process that has only just begun its folder. */
async function readProcess(processFolder: string): Promise<ProcessRecord | undefined> {
  // Listed first, since a process has written its timeline's header before any snapshot.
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

/** Each path by the name that it had before any packing. Of two copies, the plainer. */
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

/** The earliest first. */
export async function snapshotsIn(processFolder: string): Promise<SnapshotFile[]> {
  const files: SnapshotFile[] = [];
  for (const [name, path] of await filesIn(processFolder)) {
    const [, number, reason] = SNAPSHOT_FILE.exec(name) ?? [];
    const size = reason && await sizeOf(path);
    if (size) files.push({ path, number: Number(number), reason, size });
  }
  return files.sort((a, b) => a.number - b.number);
}

/** The file that keeps a snapshot's summary. One without the program's data is kept apart. */
export function summaryPath({ path, number }: SnapshotFile, isRedacted: boolean): string {
  const name = `${number}`.padStart(6, "0");
  return join(dirname(path), `${name}.summary${isRedacted ? "-redacted" : ""}.gz`);
}

/** What a process's folder is named by. `started` is in milliseconds. */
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

/** `run` may remove a file at any moment, to stay within its bound. */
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
