import { createReadStream } from "node:fs";
import { writeFile } from "node:fs/promises";
import { devNull } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { SnapshotError } from "../errors.ts";
import { printable } from "../pictures/text.ts";
import { Exchange } from "./exchange.ts";
import { scheduleWithGdb } from "./gdb.ts";
import { remoteExec } from "./remote_exec.ts";
import { isAlive, type Target } from "./target.ts";

const POLL_MS = 25;
const WITHDRAWAL_MS = 3000;

export interface AttachOptions {
  /** The snapshot's path. It is gzipped if the name ends in `.gz`. */
  readonly out: string;
  // The timeout.
  readonly seconds: number;
  /** Whether the program writes the snapshot itself where there is no safe fork. */
  readonly mayPause: boolean;
  readonly signal: AbortSignal;
}

/** Makes the target process write a snapshot of itself, and copies the result to `out`. */
export async function snapshotProcess(target: Target, options: AttachOptions): Promise<void> {
  const { out, seconds } = options;
  const limit = Math.ceil(seconds * 1000);
  const exchange = await Exchange.open(target, {
    deadline: Date.now() + limit,
    isGzipped: out.endsWith(".gz"),
    mayPause: options.mayPause,
  });
  const stopping = new AbortController(), { signal } = stopping;
  const timer = setTimeout(() => stopping.abort(), limit);
  options.signal.addEventListener("abort", () => stopping.abort());
  let isScheduled = false;
  try {
    options.signal.throwIfAborted();
    if (target.hasRemoteExec) {
      await remoteExec(target, { script: await exchange.add("start", exchange.bootstrap), signal });
    } else {
      const { folder, bootstrap: source } = exchange;
      await scheduleWithGdb(target, { folder, source, signal });
    }
    isScheduled = true;
    const notes = await untilWritten(target, { exchange, signal });
    for (const note of notes) console.error(`warning: ${printable(note)}`);
    await writeFile(out, createReadStream(exchange.path("heap")));
  } catch (error) {
    options.signal.throwIfAborted();
    if (error !== signal.reason) throw error;
    const reason = !isAlive(target)
      ? `process ${target.pid} has ended`
      : (await exchange.progress()).hasStarted
      ? "the snapshot was still being written. Give a longer --timeout"
      : isScheduled
      ? `the main thread of process ${target.pid} is blocked: it ran no Python code. ` +
        "Give it work, such as a request, or give a longer --timeout"
      : `${target.hasRemoteExec ? "sys.remote_exec" : "gdb"} had not finished attaching`;
    throw new SnapshotError(`gave up after ${seconds} s: ${reason}`);
  } finally {
    clearTimeout(timer);
    const mayBePending = (isScheduled || signal.aborted) && isAlive(target) &&
      !(await exchange.progress()).hasStarted;
    if (target.hasRemoteExec && mayBePending) await withdraw(target, exchange);
    else await exchange.remove();
  }
}

async function untilWritten(
  target: Target,
  { exchange, signal }: { exchange: Exchange; signal: AbortSignal },
): Promise<readonly string[]> {
  // Check for an exit before reading the status, so that a final status line is not missed.
  for (;; await sleep(POLL_MS)) {
    const hasDied = !isAlive(target);
    const { isDone, failure, hasStarted, notes } = await exchange.progress();
    if (isDone) return notes;
    if (failure !== undefined) {
      throw new SnapshotError(`process ${target.pid} wrote no snapshot: ${printable(failure)}`);
    }
    signal.throwIfAborted();
    // Once the script has started, the forked writer can finish even if the process has died.
    if (hasDied && !hasStarted) {
      throw new SnapshotError(`process ${target.pid} ended before it wrote a snapshot`);
    }
  }
}

/**
 * Cancels a pending sys.remote_exec. The interpreter opens the script without checking its owner,
 * and prints an error if it is missing. So the script stays in its private folder, where it now
 * does nothing. A thread holds only one request, so a request to run /dev/null replaces ours.
 */
async function withdraw(target: Target, exchange: Exchange): Promise<void> {
  await exchange.revoke();
  const signal = AbortSignal.timeout(WITHDRAWAL_MS);
  await remoteExec(target, { script: devNull, signal }).catch(() => {});
  console.error(`Left ${exchange.folder}, which process ${target.pid} may read until it ends`);
}
