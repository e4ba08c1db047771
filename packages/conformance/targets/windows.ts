// What differs on Windows in starting and ending a target.

import { type ChildProcess, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { InputError } from "../input_error.ts";

const BATCH = /\.(cmd|bat)$/i;

/** Starting a batch file needs a shell, and a shell would interpret the arguments as commands. */
export function refuseBatchFile(program: string): void {
  if (process.platform !== "win32") return;
  const folders = /[\\/]/.test(program) ? [] : (process.env.PATH ?? "").split(";");
  const stems = [program, ...folders.map((folder) => join(folder.replaceAll('"', ""), program))];
  const find = (...endings: string[]) =>
    stems.flatMap((stem) => endings.map((ending) => stem + ending)).find(existsSync);
  const batch = BATCH.test(program) ? program : !find(".exe", ".com") && find(".cmd", ".bat");
  if (!batch) return;
  throw new InputError(
    `${batch} is a batch file, which needs a shell. Name the .exe that it starts, or put ` +
      "`cmd /c` before it",
  );
}

/** On Windows, `python3` is often missing or only opens the Microsoft Store. */
export function adviceOnName(program: string): string {
  const isLikely = process.platform === "win32" && /^python3[\d.]*$/.test(program);
  return isLikely ? ". On Windows, try `py` or `python`" : "";
}

/** Kills a process tree synchronously, because this may run in an `exit` handler. */
export function killTree({ pid, exitCode, signalCode }: ChildProcess): void {
  // Windows soon reuses the id of a process that has exited.
  if (exitCode !== null || signalCode !== null) return;
  spawnSync("taskkill", ["/pid", `${pid}`, "/t", "/f"], { stdio: "ignore", windowsHide: true });
}
