import { readFileSync } from "node:fs";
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

export function groupOf(pid: number): string | undefined {
  return statFieldsOf(pid)?.[2];
}

/** As a program does that takes it with sigwait(). False where there is no /proc. */
export function blocksSigterm(pid: number): boolean {
  try {
    const [, mask] = /^SigBlk:\s*(\w+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))!;
    return (BigInt(`0x${mask}`) >> BigInt(constants.signals.SIGTERM - 1) & 1n) === 1n;
  } catch {
    return false;
  }
}

/** The fields after the name, which may itself have spaces and brackets. */
function statFieldsOf(pid: number): string[] | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "utf8");
    return text.slice(text.lastIndexOf(")") + 2).split(" ");
  } catch {
    return undefined;
  }
}
