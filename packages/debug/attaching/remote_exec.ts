// Attaches to 3.14 and later. The caller of sys.remote_exec must be the same Python version as the
// target, so we run the target's own executable.

import { Buffer } from "node:buffer";
import { dirname } from "node:path";
import process from "node:process";
import { statOf } from "../cli/common.ts";
import { messageOf, SnapshotError } from "../errors.ts";
import { noPermission, type Target } from "./target.ts";
import { lastLine, runTool } from "./tool.ts";

const OTHERS_MAY_WRITE = 0o022;
const CALL = "import os, sys; " +
  "sys.remote_exec(int(sys.argv[1]), os.fsdecode(bytes.fromhex(sys.argv[2])))";

/** Returns at once. The program opens the script when its main thread next runs Python. */
export async function remoteExec(
  { pid, uid, gid, executable }: Target,
  { script, signal }: { script: string; signal: AbortSignal },
): Promise<void> {
  // Root must not run an executable that another user could have modified.
  const isTrusted = uid === process.geteuid!() || isWritableOnlyByRoot(executable);
  const ending = await runTool(
    [executable, "-I", "-S", "-c", CALL, String(pid), Buffer.from(script).toString("hex")],
    { signal, cwd: "/", ...isTrusted ? {} : { uid, gid, env: {} } },
  ).catch((cause) => {
    signal.throwIfAborted();
    throw new SnapshotError(`cannot run the program's Python, ${executable}: ${messageOf(cause)}`);
  });
  if (ending.code === 0) return;
  signal.throwIfAborted();
  if (/^PermissionError/m.test(ending.output)) throw noPermission(pid);
  throw new SnapshotError(`sys.remote_exec failed on process ${pid}: ${lastLine(ending)}`);
}

function isWritableOnlyByRoot(path: string): boolean {
  const found = statOf(path);
  return found?.uid === 0 && !(found.mode & OTHERS_MAY_WRITE) &&
    (path === "/" || isWritableOnlyByRoot(dirname(path)));
}
