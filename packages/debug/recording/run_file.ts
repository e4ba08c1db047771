// run.json, which marks a folder as a recording and lists the Pythons that are missing from it.

import { join } from "node:path";
import { z } from "zod";
import { messageOf, SnapshotError } from "../errors.ts";
import { textOf } from "../snapshot/reading.ts";
import { writeChunks } from "../snapshot/writing.ts";

export const RUN_FILE = "run.json";
const VERSION = 2;
const MAX_BYTES = 2 ** 24;
const RunFile = z.object({
  format: z.literal("pygc-run"),
  version: z.number(),
  unrecorded: z.array(
    z.object({ pid: z.int(), command: z.array(z.string()), cause: z.string() }),
  ).default([]),
});

/** A Python that ran under the command and has no timeline. */
export interface Unrecorded {
  readonly pid: number;
  readonly command: readonly string[];
  /** Why the process has no timeline, and the remedy. */
  readonly cause: string;
}

export function writeRunFile(folder: string, unrecorded: readonly Unrecorded[]): Promise<void> {
  const text = JSON.stringify({ format: "pygc-run", version: VERSION, unrecorded });
  return writeChunks(join(folder, RUN_FILE), [`${text}\n`], 0o600);
}

export async function readRunFile(path: string): Promise<Unrecorded[]> {
  try {
    let text = "";
    for await (const piece of textOf(path, { maxBytes: MAX_BYTES })) text += piece;
    const file = RunFile.safeParse(JSON.parse(text)).data;
    if (!file) throw new SnapshotError('it is not what "run" writes');
    if (file.version <= VERSION) return file.unrecorded;
    throw new SnapshotError(`it is of version ${file.version}. Upgrade pygc to read it`);
  } catch (cause) {
    throw new SnapshotError(`cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
}

export function isRunFile(path: string): Promise<boolean> {
  return readRunFile(path).then(() => true, () => false);
}
