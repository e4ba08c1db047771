import { readFileSync } from "node:fs";
import process from "node:process";

/** Returns false if there is no such process, or it is another user's. */
export function send(pid: number, signal: string | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}

/** A zombie is not: where the first process reaps nothing, as in many containers, it stays for ever. */
export function isRunning(pid: number): boolean {
  return send(pid, 0) && statusOf(pid)?.[0] !== "Z";
}

/** Tells a process from a later one with its number. Nothing where there is no /proc. */
export function birthOf(pid: number): string | undefined {
  return statusOf(pid)?.[19];
}

/** The fields after the name, which may itself have spaces and brackets. */
function statusOf(pid: number): string[] | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "utf8");
    return text.slice(text.lastIndexOf(")") + 2).split(" ");
  } catch {
    return undefined;
  }
}
