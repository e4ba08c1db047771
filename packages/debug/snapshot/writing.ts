// Writes any file so that a failure leaves the earlier one whole.

import { mkdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { messageOf, SnapshotError } from "../errors.ts";

/** These stand for an open stream, even when that leads to a file. */
const STREAM = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/\w+\/fd\/\d+)$/;
const DEVICE_ON_WINDOWS = /^(\/dev\/|\\\\\.\\|(nul|con):?$)/i;
const DEFAULT_MODE = 0o666;
const RETRY_MILLISECONDS = [10, 50, 200, 700];

/** `maxMode` is as for `replaceFile`. A device or a pipe keeps the mode that it has. */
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
 * Has `write` fill a draft beside the file, which takes the file's place only if that succeeds.
 * From its creation, the draft allows no more than `maxMode` does, or than the file that it replaces.
 */
export async function replaceFile<T>(
  path: string,
  write: (draft: string) => Promise<T>,
  maxMode?: number,
): Promise<T> {
  if ((process.platform === "win32" ? DEVICE_ON_WINDOWS : STREAM).test(path)) {
    throw cannotWrite(path, "give the name of a file, and not of a device");
  }
  const draft = `${path}.${process.pid}.draft${path.endsWith(".gz") ? ".gz" : ""}`;
  try {
    await mkdir(dirname(path), { recursive: true });
    const replacedMode = (await stat(path).catch(() => undefined))?.mode ?? DEFAULT_MODE;
    // A draft that a killed process left behind would keep its own mode.
    await rm(draft, { force: true });
    await writeFile(draft, "", { mode: replacedMode & (maxMode ?? replacedMode), flag: "wx" });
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
