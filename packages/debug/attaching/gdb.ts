// Before 3.14, gdb makes the main thread call Py_AddPendingCall(PyRun_SimpleString, bootstrap).

import { Buffer } from "node:buffer";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { PRIVATE } from "../cli/common.ts";
import { messageOf, SnapshotError } from "../errors.ts";
import { send, statusOf } from "../recording/processes.ts";
import { detourFor, type Plan } from "./detour.ts";
import { isAlive, noPermission, type Target } from "./target.ts";
import { lastLine, runTool } from "./tool.ts";

const SETTINGS = [
  "auto-load off",
  "debuginfod enabled off",
  "auto-solib-add off",
  "language c",
];
const SCHEDULED = "pygc: scheduled";
/** How long to wait for a pending SIGSTOP to be delivered. */
const SETTLING_MS = 100;

export interface GdbOptions {
  /** A private folder. gdb runs in it, so that its commands need no path and no quoting. */
  readonly folder: string;
  readonly source: string;
  readonly signal: AbortSignal;
  /** Overrides the choice of plan, so that tests can run the fallback on x86-64. */
  readonly plan?: Plan;
}

export async function scheduleWithGdb(target: Target, options: GdbOptions): Promise<void> {
  const { pid } = target, { folder, source, signal } = options;
  const { bytes, commands } = options.plan ?? detourFor(pid, source) ?? callsFor(source);
  const script = [
    `attach ${pid}`,
    "sharedlibrary libpython\\|libc[.-]\\|ld-musl",
    ...commands,
    "detach",
    `echo ${SCHEDULED}\\n`,
  ];
  await writeFile(join(folder, "bytes"), bytes, { mode: PRIVATE });
  await writeFile(join(folder, "commands"), script.join("\n") + "\n", { mode: PRIVATE });
  const settings = SETTINGS.flatMap((each) => ["-iex", `set ${each}`]);
  const ending = await runTool(
    ["gdb", "-nx", "-batch", "-readnever", ...settings, "-x", "commands"],
    { signal, cwd: folder, env: { PATH: process.env.PATH, LC_ALL: "C", DEBUGINFOD_URLS: "" } },
  ).catch((cause) => {
    signal.throwIfAborted();
    throw new SnapshotError(
      cause.code === "ENOENT"
        ? `there is no gdb on the PATH, and attaching to CPython ${target.version} needs it`
        : `cannot run gdb: ${messageOf(cause)}`,
    );
  });
  if (ending.output.includes(SCHEDULED)) return;
  // If gdb dies while attaching, the SIGSTOP that it sent leaves the target stopped.
  await sleep(SETTLING_MS);
  if (isAlive(target) && statusOf(pid).State?.startsWith("T")) send(pid, "SIGCONT");
  signal.throwIfAborted();
  if (!isAlive(target)) throw new SnapshotError(`process ${pid} ended`);
  if (ending.killedBy) throw new SnapshotError(`gdb was ended by ${ending.killedBy}`);
  const tracer = /already traced by process \d+/.exec(ending.output);
  if (tracer) throw new SnapshotError(`process ${pid} is ${tracer[0]}`);
  if (/ptrace: (Operation not permitted|Permission denied)/.test(ending.output)) {
    throw noPermission(pid);
  }
  throw new SnapshotError(`gdb failed on process ${pid}: ${lastLine(ending)}`);
}

/** The fallback: gdb makes the calls. This works on any processor, but gdb must outlive them. */
export function callsFor(source: string): Plan {
  const bytes = Buffer.from(`${source}\0`);
  return {
    bytes,
    commands: [
      "set unwindonsignal on",
      "handle all nostop noprint pass",
      "if ((int (*)(void)) Py_IsInitialized)()",
      // The thread may hold malloc's lock, so use mmap (read and write, private and anonymous).
      "set $text = ((long (*)(long, long, int, int, int, long)) mmap)" +
      `(0, ${bytes.length}, 3, 0x22, -1, 0)`,
      "restore bytes binary $text",
      "call ((int (*)(void *, long)) Py_AddPendingCall)(&PyRun_SimpleString, $text)",
      "end",
    ],
  };
}
