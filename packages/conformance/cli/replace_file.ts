import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { InputError, messageOf } from "../input_error.ts";

/** These stand for an open stream, even when that leads to a file. */
const STREAM = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/\w+\/fd\/\d+)$/;
const DEVICE_ON_WINDOWS = /^(\/dev\/|\\\\\.\\|(nul|con):?$)/i;
const RETRY_MILLISECONDS = [10, 50, 200, 700];

/** Replaces a file in one step, so that a failure leaves the earlier one whole. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  try {
    if (process.platform === "win32" && DEVICE_ON_WINDOWS.test(path)) {
      throw new Error("on Windows, give the name of a file and not of a device");
    }
    mkdirSync(dirname(path), { recursive: true });
    const earlier = statSync(path, { throwIfNoEntry: false });
    if (STREAM.test(path) || earlier?.isFile() === false) {
      return writeFileSync(path, bytes, { flag: "a" });
    }
    // A link stays a link.
    const real = earlier ? realpathSync(path) : path;
    const draft = `${real}.${process.pid}.tmp`;
    try {
      writeFileSync(draft, bytes, { mode: earlier?.mode });
      renameOver(draft, real);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Windows refuses while either file is open, as a new one is for a moment in a virus scanner. */
function renameOver(draft: string, path: string, waits = RETRY_MILLISECONDS): void {
  try {
    renameSync(draft, path);
  } catch (error) {
    const isHeld = /^(EPERM|EACCES|EBUSY)$/.test((error as { code?: string }).code ?? "");
    if (process.platform !== "win32" || !isHeld) throw error;
    if (waits.length === 0) throw new Error("it is read-only, or open in another program");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waits[0]);
    renameOver(draft, path, waits.slice(1));
  }
}
