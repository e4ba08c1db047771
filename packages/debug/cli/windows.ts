// What differs on Windows in starting a Python.

import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { SnapshotError } from "../errors.ts";

const BATCH = /\.(cmd|bat)$/i;

/** The first file that a command's name leads to with one of these endings. */
function findOnWindows(word: string, ...endings: string[]): string | undefined {
  const folders = /[\\/]/.test(word) ? [] : (process.env.PATH ?? "").split(";");
  return [word, ...folders.map((folder) => join(folder.replaceAll('"', ""), word))]
    .flatMap((stem) => endings.map((ending) => stem + ending)).find(existsSync);
}

/** Only a shell can start one, and a shell would read the arguments as commands. */
export function refuseBatchFile(program: string): void {
  if (process.platform !== "win32") return;
  const batch = BATCH.test(program)
    ? program
    : !findOnWindows(program, ".exe", ".com") && findOnWindows(program, ".cmd", ".bat");
  if (!batch) return;
  throw new SnapshotError(
    `${batch} is a batch file, which needs a shell. Name the .exe that it starts: for a Python, ` +
      "that is its sys.executable",
  );
}

/** `python3` is often missing there, or only opens the Store. */
export function adviceOnName(program: string): string {
  const isLikely = process.platform === "win32" && /^python3[\d.]*$/.test(program);
  return isLikely ? ". On Windows, try `py` or `python`" : "";
}
