// Special cases for starting a Python on Windows.

import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { SnapshotError } from "../errors.ts";

const BATCH = /\.(cmd|bat)$/i;

/** Searches the current folder and the PATH for the command with one of these extensions. */
function findOnWindows(word: string, ...extensions: string[]): string | undefined {
  const folders = /[\\/]/.test(word) ? [] : (process.env.PATH ?? "").split(";");
  return [word, ...folders.map((folder) => join(folder.replaceAll('"', ""), word))]
    .flatMap((stem) => extensions.map((extension) => stem + extension)).find(existsSync);
}

/** Throws for a batch file. It needs cmd.exe, which would interpret the user's arguments. */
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

/**
 * Suggests other names for `python3`, which on Windows is often missing or only opens the Store.
 */
export function adviceOnName(program: string): string {
  const isLikely = process.platform === "win32" && /^python3[\d.]*$/.test(program);
  return isLikely ? ". On Windows, try `py` or `python`" : "";
}
