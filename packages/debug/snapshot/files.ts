import { mkdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import process from "node:process";
import { pipeline, Readable } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import { createGzip } from "node:zlib";
import { messageOf, SnapshotError } from "../errors.ts";
import { foreign } from "./checks.ts";
import { Decoder, encode, LIMITS } from "./format.ts";
import { textOf } from "./reading.ts";
import { graphOf, type Snapshot, snapshotOf } from "./snapshot.ts";

const MAX_HEADER_LENGTH = 2 ** 16;
/** These stand for an open stream, even when that leads to a file. */
const STREAM = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/\w+\/fd\/\d+)$/;
const DEVICE_ON_WINDOWS = /^(\/dev\/|\\\\\.\\|(nul|con):?$)/i;
const RETRY_MILLISECONDS = [10, 50, 200, 700];

/** How to read a snapshot. */
export interface ReadOptions {
  /** Called now and then with the share of the file that has been read, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/**
 * Reads a snapshot file, gzipped or not. One that is truncated, foreign, newer or too large is a
 * `SnapshotError`.
 */
export async function readSnapshot(
  path: string,
  { onProgress }: ReadOptions = {},
): Promise<Snapshot> {
  const decoder = new Decoder();
  let line = 0;
  try {
    let pending = "";
    for await (const text of textOf(path, { maxBytes: LIMITS.bytes, onProgress })) {
      const lines = text.split(text.includes("\r") ? /\r\n?|\n/ : "\n");
      lines[0] = pending + lines[0];
      pending = lines.pop()!;
      for (const each of lines) {
        line++;
        decoder.addLine(each);
      }
      if (!decoder.hasHeader && pending.length > MAX_HEADER_LENGTH) throw foreign();
      if (pending.length > LIMITS.lineLength) throw new SnapshotError("a line is too long");
    }
    line++;
    decoder.addLine(pending);
    line = 0;
    return snapshotOf(decoder.finish());
  } catch (cause) {
    const place = cause instanceof SnapshotError
      ? `${path}${line > 1 ? `:${line}` : ""}`
      : `cannot read ${path}`;
    throw new SnapshotError(`${place}: ${messageOf(cause)}`, { cause });
  }
}

/**
 * Writes a snapshot file, gzipped if its name ends in `.gz`. If that fails, an earlier file of the
 * same name stays whole.
 */
export function writeSnapshot(snapshot: Snapshot, path: string): Promise<void> {
  const lines = encode(graphOf(snapshot));
  const isGzipped = path.endsWith(".gz");
  return writeChunks(
    path,
    isGzipped ? pipeline(Readable.from(lines), createGzip(), () => {}) : lines,
  );
}

export async function writeChunks(
  path: string,
  chunks: Iterable<string> | AsyncIterable<Uint8Array>,
  mode?: number,
): Promise<void> {
  // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
  const isSpecial = await stat(path).then(
    (file) => !file.isFile() && !file.isDirectory(),
    () => false,
  );
  const isStream = process.platform !== "win32" && STREAM.test(path);
  if (!isSpecial && !isStream) return replaceFile(path, (to) => writeFile(to, chunks), mode);
  await writeFile(path, chunks, { flag: "a" }).catch((cause) =>
    Promise.reject(cannotWrite(path, cause))
  );
}

function cannotWrite(path: string, cause: unknown): SnapshotError {
  return new SnapshotError(`cannot write ${path}: ${messageOf(cause)}`, { cause });
}

/** Has `write` fill a draft beside the file, which takes the file's place only if that succeeds. */
export async function replaceFile<T>(
  path: string,
  write: (draft: string) => Promise<T>,
  mode?: number,
): Promise<T> {
  if ((process.platform === "win32" ? DEVICE_ON_WINDOWS : STREAM).test(path)) {
    throw cannotWrite(path, "give the name of a file, and not of a device");
  }
  const draft = `${path}.${process.pid}.draft${path.endsWith(".gz") ? ".gz" : ""}`;
  try {
    await mkdir(dirname(path), { recursive: true });
    // A snapshot may hold secrets, so it stays as private as the file that it replaces.
    await writeFile(draft, "", { mode: (await stat(path).catch(() => undefined))?.mode ?? mode });
    const result = await write(draft);
    await renameOver(draft, path);
    return result;
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => {});
    throw cause instanceof SnapshotError ? cause : cannotWrite(path, cause);
  }
}

/** Windows refuses while either file is open, as a new one is for a moment in a virus scanner. */
async function renameOver(draft: string, path: string, waits = RETRY_MILLISECONDS): Promise<void> {
  try {
    await rename(draft, path);
  } catch (error) {
    const isHeld = /^(EPERM|EACCES|EBUSY)$/.test((error as { code?: string }).code ?? "");
    if (process.platform !== "win32" || !isHeld) throw error;
    if (waits.length === 0) throw new Error("it is read-only, or open in another program");
    await delay(waits[0]);
    await renameOver(draft, path, waits.slice(1));
  }
}
