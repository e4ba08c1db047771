// Identifies the target process from /proc, without stopping it or running any code in it.

import { closeSync, existsSync, openSync, readFileSync, readlinkSync } from "node:fs";
import { basename } from "node:path";
import process from "node:process";
import { messageOf, SnapshotError } from "../errors.ts";
import { isRunning, startTimeOf, statusOf, textOf } from "../recording/processes.ts";

const OLDEST_MINOR = 8;
const FIRST_MINOR_WITH_REMOTE_EXEC = 14;

export interface Target {
  readonly pid: number;
  readonly startTime: string | undefined;
  readonly uid: number;
  readonly gid: number;
  readonly executable: string;
  /** Such as `3.12`. */
  readonly version: string;
  readonly hasRemoteExec: boolean;
}

/** Describes a process. Throws a SnapshotError with the reason if it cannot be attached to. */
export function examine(pid: number): Target {
  if (process.platform !== "linux") {
    throw new SnapshotError('attach needs Linux. Start the program with "run" instead');
  }
  if (pid === process.pid) throw new SnapshotError(`process ${pid} is this command itself`);
  if (!existsSync(`/proc/${pid}`)) throw new SnapshotError(`there is no process ${pid}`);
  try {
    const status = statusOf(pid);
    const obstacle = obstacleIn(status);
    if (obstacle) throw new SnapshotError(`process ${pid} ${obstacle}`);
    // Opening /proc/PID/mem needs the same permission as ptrace, so this tests for it.
    closeSync(openSync(`/proc/${pid}/mem`, "r"));
    const executable = readlinkSync(`/proc/${pid}/exe`);
    const minor = supportedMinor(pid, executable);
    const effective = (ids = "") => Number(ids.split(/\s+/)[1]);
    return {
      pid,
      startTime: startTimeOf(pid),
      uid: effective(status.Uid),
      gid: effective(status.Gid),
      executable,
      version: `3.${minor}`,
      // An executable that embeds Python takes no -c, so it cannot call sys.remote_exec for us.
      hasRemoteExec: minor >= FIRST_MINOR_WITH_REMOTE_EXEC && /^python/.test(basename(executable)),
    };
  } catch (cause) {
    if (cause instanceof SnapshotError) throw cause;
    if (/^(EACCES|EPERM)$/.test((cause as { code?: string }).code ?? "")) throw noPermission(pid);
    throw new SnapshotError(`cannot examine process ${pid}: ${messageOf(cause)}`, { cause });
  }
}

export function isAlive({ pid, startTime }: Target): boolean {
  return isRunning(pid) && startTimeOf(pid) === startTime;
}

export function noPermission(pid: number): SnapshotError {
  const owner = statusOf(pid).Uid?.split(/\s+/)[1];
  const scope = Number(textOf("/proc/sys/kernel/yama/ptrace_scope"));
  const reason = owner !== String(process.geteuid!()) && process.geteuid!() !== 0
    ? `it belongs to user ${owner}. Attach as that user or as root`
    : scope > 0
    ? `kernel.yama.ptrace_scope is ${scope}. At 1 or 2 attaching takes root, and at 3 nobody can`
    : "the system forbids tracing it. That takes root, and in a container CAP_SYS_PTRACE";
  return new SnapshotError(`no permission to attach to process ${pid}: ${reason}`);
}

function obstacleIn({ State = "X", TracerPid, Tgid, Pid }: ReturnType<typeof statusOf>): string {
  if (/^[ZX]/.test(State)) return "has ended";
  if (Tgid !== Pid) return `is a thread of process ${Tgid}. Give that number`;
  if (TracerPid !== "0") return `is already being traced, by process ${TracerPid}`;
  return /^T/i.test(State) ? `is stopped. Continue it first: kill -CONT ${Pid}` : "";
}

function supportedMinor(pid: number, executable: string): number {
  const refusal = (what: string) =>
    new SnapshotError(`process ${pid} is ${what}. attach needs CPython 3.8 or later, with the GIL`);
  const maps = readFileSync(`/proc/${pid}/maps`, "utf8");
  if (/\/libpypy[^/]*$/m.test(maps) || /^pypy/.test(basename(executable))) throw refusal("PyPy");
  let found = /\/libpython(\d)\.(\d+)([a-z]*)\.so[^/]*$/m.exec(maps);
  if (!found) {
    // A static build can have any file name, but it contains its extension modules' suffix.
    const binary = readFileSync(`/proc/${pid}/exe`);
    if (!binary.includes("Py_AddPendingCall\0")) {
      throw refusal(`not Python, but ${JSON.stringify(executable)}`);
    }
    const at = Math.max(0, binary.indexOf(".cpython-3"));
    found = /^\.cpython-(3)(\d+)([a-z]*)/.exec(binary.toString("latin1", at, at + 20));
    if (!found) throw refusal("a Python from before 3.8, or of an unknown version");
  }
  const [, major, minor, flags] = found;
  if (major !== "3" || Number(minor) < OLDEST_MINOR) throw refusal(`CPython ${major}.${minor}`);
  if (flags!.includes("t")) throw refusal(`a free-threaded CPython ${major}.${minor}`);
  return Number(minor);
}
