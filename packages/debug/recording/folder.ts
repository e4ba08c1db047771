// The folder that `run` fills, which may be read while it is being written. docs/servers.md has the
// format.

import { mkdir, readdir, readFile, stat, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { messageOf, SnapshotError } from "../errors.ts";
import { parseTimeline, type Timeline } from "./timeline.ts";

const PROCESS_FOLDER = /^\d+-\d+$/;
const SNAPSHOT_FILE = /^(\d+)-(\w+)\.pygc(\.gz)?$/;
const DRAFT_FILE = /^\d+-\w+\.pygc\.gz\.(\d+)\.\w+\.tmp$/;
const MARK = "run.json";
const TIMELINE = "timeline.jsonl";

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
}

/** Refuses a folder that has a recording already, which would be mixed with the new one. */
export async function createRecording(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    if ((await processFolders(folder)).length > 0) {
      throw new SnapshotError("it has a recording already. Remove that, or give another --out");
    }
    await writeFile(join(folder, MARK), '{"format":"pygc-run","version":1}\n', { mode: 0o600 });
  } catch (cause) {
    throw new SnapshotError(`cannot record in ${folder}: ${messageOf(cause)}`, { cause });
  }
}

/** Each process, in the order in which they started. */
export async function readRecording(folder: string): Promise<ProcessRecord[]> {
  try {
    const paths = await processFolders(folder);
    if (paths.length === 0 && !(await readdir(folder)).includes(MARK)) {
      throw new SnapshotError('it is not a folder that "run" has written');
    }
    const records: ProcessRecord[] = [];
    for (const path of paths) {
      const timeline = parseTimeline(
        await readFile(join(path, TIMELINE), "utf8").catch(ifGone("")),
      );
      if (timeline) records.push({ ...timeline, snapshots: await snapshotsIn(path) });
    }
    return records.sort((a, b) => a.started - b.started);
  } catch (cause) {
    throw new SnapshotError(`cannot read ${folder}: ${messageOf(cause)}`, { cause });
  }
}

export async function processFolders(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory() && PROCESS_FOLDER.test(entry.name))
    .map(({ name }) => join(folder, name));
}

/** The earliest first. */
export async function snapshotsIn(processFolder: string): Promise<SnapshotFile[]> {
  const files: SnapshotFile[] = [];
  for (const name of await readdir(processFolder).catch(ifGone([]))) {
    const [, number, reason] = SNAPSHOT_FILE.exec(name) ?? [];
    const path = join(processFolder, name);
    const size = reason && await sizeOf(path);
    if (size) files.push({ path, number: Number(number), reason, size });
  }
  return files.sort((a, b) => a.number - b.number);
}

/** The snapshots that are not whole yet, each with the process that writes it. */
export async function draftsIn(processFolder: string): Promise<{ path: string; writer: number }[]> {
  return (await readdir(processFolder).catch(ifGone([]))).flatMap((name) => {
    const writer = Number(DRAFT_FILE.exec(name)?.[1]);
    return writer ? { path: join(processFolder, name), writer } : [];
  });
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
export function ifGone<T>(fallback: T): (error: Error & { code?: string }) => T {
  return (error) => {
    const { code } = (error.cause ?? error) as { code?: string };
    if (code === "ENOENT") return fallback;
    throw error;
  };
}
