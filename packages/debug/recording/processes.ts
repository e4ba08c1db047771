import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { constants } from "node:os";
import process from "node:process";

/** Returns false if there is no such process, or it is another user's. */
export function send(pid: number, signal: string | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}

/**
 * A zombie is not: where the first process reaps nothing, as in many containers, it stays for ever.
 */
export function isRunning(pid: number): boolean {
  return send(pid, 0) && statFieldsOf(pid)?.[0] !== "Z";
}

/** Tells a process from a later one with its number. Nothing where there is no /proc. */
export function birthOf(pid: number): string | undefined {
  return statFieldsOf(pid)?.[19];
}

export function parentOf(pid: number): number {
  return Number(statFieldsOf(pid)?.[1]);
}

export function groupOf(pid: number): string | undefined {
  return statFieldsOf(pid)?.[2];
}

/** As a program does that takes it with sigwait(). False where there is no /proc. */
export function blocksSigterm(pid: number): boolean {
  return signalMask(pid, "SigBlk")("SIGTERM");
}

/** Tells whether the process blocks, or ignores, a signal. */
export function signalMask(
  pid: number,
  field: "SigBlk" | "SigIgn",
): (signal: keyof typeof constants.signals) => boolean {
  const mask = BigInt(`0x${statusOf(pid)[field] ?? 0}`);
  return (signal) => (mask >> BigInt(constants.signals[signal] - 1) & 1n) === 1n;
}

/** Whether it is a child that a watcher has forked to write a snapshot. */
export function isWriter(pid: number): boolean {
  return textOf(`/proc/${pid}/comm`) === "pygc-writer\n";
}

/** The fields of /proc/PID/status. None if the process has gone. */
export function statusOf(pid: number): Record<string, string | undefined> {
  const lines = textOf(`/proc/${pid}/status`).matchAll(/^(\w+):\s*(.*)$/gm);
  return Object.fromEntries([...lines].map(([, name, value]) => [name, value]));
}

/** Empty if it cannot be read. */
export function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** Empty if it cannot be read. */
export function linkOf(path: string): string {
  try {
    return readlinkSync(path);
  } catch {
    return "";
  }
}

/** Empty if it cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The fields after the name, which may itself have spaces and brackets. */
function statFieldsOf(pid: number): string[] | undefined {
  const text = textOf(`/proc/${pid}/stat`);
  return text ? text.slice(text.lastIndexOf(")") + 2).split(" ") : undefined;
}
