// Writes files atomically, so that a failure leaves the earlier file intact.

import { mkdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { messageOf, SnapshotError } from "../errors.ts";

/** These paths name an open descriptor, which must not be replaced even if it is a regular file. */
const STREAM = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/\w+\/fd\/\d+)$/;
const DEVICE_ON_WINDOWS = /^(\/dev\/|\\\\\.\\|(nul|con):?$)/i;
const DEFAULT_MODE = 0o666;
const RETRY_MILLISECONDS = [10, 50, 200, 700];

/** Writes to a file through `replaceFile`, or directly to a device or a pipe. */
export async function writeChunks(
  path: string,
  chunks: Iterable<string> | AsyncIterable<Uint8Array>,
  maxMode?: number,
): Promise<void> {
  // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
  const isSpecial = await stat(path).then(
    (file) => !file.isFile() && !file.isDirectory(),
    () => false,
  );
  const isStream = process.platform !== "win32" && STREAM.test(path);
  if (!isSpecial && !isStream) return replaceFile(path, (to) => writeFile(to, chunks), maxMode);
  await writeFile(path, chunks, { flag: "a" }).catch((cause) =>
    Promise.reject(cannotWrite(path, cause))
  );
}

function cannotWrite(path: string, cause: unknown): SnapshotError {
  return new SnapshotError(`cannot write ${path}: ${messageOf(cause)}`, { cause });
}

/**
 * Calls `write` with the path of a temporary file, and renames that to `path` if `write` succeeds.
 * From its creation, the temporary file is no more permissive than `maxMode` or the file it
 * replaces.
 */
export async function replaceFile<T>(
  path: string,
  write: (temporary: string) => Promise<T>,
  maxMode?: number,
): Promise<T> {
  if ((process.platform === "win32" ? DEVICE_ON_WINDOWS : STREAM).test(path)) {
    throw cannotWrite(path, "give the name of a file, and not of a device");
  }
  const temporary = `${path}.${process.pid}.draft${path.endsWith(".gz") ? ".gz" : ""}`;
  try {
    await mkdir(dirname(path), { recursive: true });
    const replacedMode = (await stat(path).catch(() => undefined))?.mode ?? DEFAULT_MODE;
    // A stale temporary file from a killed process would keep its old mode, so remove it first.
    await rm(temporary, { force: true });
    await writeFile(temporary, "", { mode: replacedMode & (maxMode ?? replacedMode), flag: "wx" });
    const result = await write(temporary);
    await renameOver(temporary, path);
    return result;
  } catch (cause) {
    await rm(temporary, { force: true }).catch(() => {});
    throw cause instanceof SnapshotError ? cause : cannotWrite(path, cause);
  }
}

/** Retries on Windows, where a rename fails while either file is open, as in a virus scanner. */
async function renameOver(
  temporary: string,
  path: string,
  waits = RETRY_MILLISECONDS,
): Promise<void> {
  try {
    await rename(temporary, path);
  } catch (error) {
    const isLocked = /^(EPERM|EACCES|EBUSY)$/.test((error as { code?: string }).code ?? "");
    if (process.platform !== "win32" || !isLocked) throw error;
    if (waits.length === 0) throw new Error("it is read-only, or open in another program");
    await delay(waits[0]);
    await renameOver(temporary, path, waits.slice(1));
  }
}
