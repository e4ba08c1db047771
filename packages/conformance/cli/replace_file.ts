import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { InputError, messageOf } from "../input_error.ts";

/** These paths name an open stream. They must be appended to, even if they resolve to a file. */
const STREAM = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/\w+\/fd\/\d+)$/;
const DEVICE_ON_WINDOWS = /^(\/dev\/|\\\\\.\\|(nul|con):?$)/i;
const RETRY_MILLISECONDS = [10, 50, 200, 700];

/** Replaces a file atomically, so that a failed write leaves the old contents intact. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  try {
    if (process.platform === "win32" && DEVICE_ON_WINDOWS.test(path)) {
      throw new Error("on Windows, give the name of a file and not of a device");
    }
    mkdirSync(dirname(path), { recursive: true });
    const existing = statSync(path, { throwIfNoEntry: false });
    if (STREAM.test(path) || existing?.isFile() === false) {
      return writeFileSync(path, bytes, { flag: "a" });
    }
    // Renaming over a symlink would replace the link, so the rename targets the real file.
    const real = existing ? realpathSync(path) : path;
    const temporary = `${real}.${process.pid}.tmp`;
    try {
      writeFileSync(temporary, bytes, { mode: existing?.mode });
      renameOver(temporary, real);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Retries on Windows, where a rename fails while a virus scanner has either file open. */
function renameOver(temporary: string, path: string, waits = RETRY_MILLISECONDS): void {
  try {
    renameSync(temporary, path);
  } catch (error) {
    const isLocked = /^(EPERM|EACCES|EBUSY)$/.test((error as { code?: string }).code ?? "");
    if (process.platform !== "win32" || !isLocked) throw error;
    if (waits.length === 0) throw new Error("it is read-only, or open in another program");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waits[0]);
    renameOver(temporary, path, waits.slice(1));
  }
}
