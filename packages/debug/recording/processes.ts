import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { constants } from "node:os";
import process from "node:process";

/** Sends a signal. Returns false if there is no such process, or it belongs to another user. */
export function send(pid: number, signal: string | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}

/** A zombie counts as ended, since it stays forever in a container whose PID 1 reaps nothing. */
export function isRunning(pid: number): boolean {
  return send(pid, 0) && statFieldsOf(pid)?.[0] !== "Z";
}

/** Returns the start time, which tells a process from a later one with its pid. Needs /proc. */
export function startTimeOf(pid: number): string | undefined {
  return statFieldsOf(pid)?.[19];
}

export function parentOf(pid: number): number {
  return Number(statFieldsOf(pid)?.[1]);
}

export function groupOf(pid: number): string | undefined {
  return statFieldsOf(pid)?.[2];
}

/** Returns a function that tells whether the process blocks, or ignores, a given signal. */
export function signalMask(
  pid: number,
  field: "SigBlk" | "SigIgn",
): (signal: keyof typeof constants.signals) => boolean {
  const mask = BigInt(`0x${statusOf(pid)[field] ?? 0}`);
  return (signal) => (mask >> BigInt(constants.signals[signal] - 1) & 1n) === 1n;
}

/** Whether the process is a child that a watcher forked to write a snapshot. */
export function isWriter(pid: number): boolean {
  return textOf(`/proc/${pid}/comm`) === "pygc-writer\n";
}

/** Returns the fields of /proc/PID/status, or an empty record if the process has ended. */
export function statusOf(pid: number): Record<string, string | undefined> {
  const lines = textOf(`/proc/${pid}/status`).matchAll(/^(\w+):\s*(.*)$/gm);
  return Object.fromEntries([...lines].map(([, name, value]) => [name, value]));
}

/** Returns a file's text, or "" if the file cannot be read. */
export function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** Returns a symlink's target, or "" if the link cannot be read. */
export function linkOf(path: string): string {
  try {
    return readlinkSync(path);
  } catch {
    return "";
  }
}

/** Returns a folder's entries, or none if the folder cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Returns the fields of /proc/PID/stat after `comm`, which may contain spaces and parentheses. */
function statFieldsOf(pid: number): string[] | undefined {
  const text = textOf(`/proc/${pid}/stat`);
  return text ? text.slice(text.lastIndexOf(")") + 2).split(" ") : undefined;
}
