// Forwards signals to the program, unless it has received them already. A terminal and `timeout`
// signal the whole process group, and many servers stop abruptly on a second SIGINT.
//
// A signal does not say whether it was sent to the group. So we keep an idle sentinel process in
// the group: if the signal kills the sentinel too, it was sent to the group.

import { type ChildProcess, spawn } from "node:child_process";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";

const SIGNALS = [
  "SIGHUP",
  "SIGINT",
  "SIGQUIT",
  "SIGTERM",
  "SIGUSR1",
  "SIGUSR2",
  "SIGALRM",
] as const;
const GROUP_SIGNAL_DELAY_MS = 100;

export type RelayedSignal = typeof SIGNALS[number];

export interface Relay {
  /** Resolves when the listener has been called for every signal received so far. */
  settled(): Promise<unknown>;
  end(): void;
}

export function relaySignals(
  listener: (signal: RelayedSignal, wasForTheGroup: boolean) => void,
): Relay {
  if (process.platform === "win32") return ignoreCtrlC();
  let isOver = false;
  let last: Promise<void> = Promise.resolve();
  const handlers = SIGNALS.map((signal) => {
    const handler = () => {
      const seen = sentinel;
      // `timeout` signals its child first, and the group a moment later.
      last = Promise.all([last, delay(GROUP_SIGNAL_DELAY_MS)]).then(async () => {
        const cause = await terminatingSignal(seen);
        if (isOver) return;
        if (cause && seen === sentinel) sentinel = startSentinel();
        listener(signal, cause === signal);
      });
    };
    process.on(signal, handler);
    return () => process.off(signal, handler);
  });
  // The sentinel starts after our handlers are installed, so that it inherits no ignored signal.
  let sentinel = startSentinel();
  return {
    settled: () => last,
    end() {
      isOver = true;
      sentinel.kill("SIGKILL");
      for (const remove of handlers) remove();
    },
  };
}

/** Windows has no signals to forward, and its console sends Ctrl-C to the program too. */
function ignoreCtrlC(): Relay {
  const ignore = () => {};
  process.on("SIGINT", ignore);
  return { settled: () => Promise.resolve(), end: () => void process.off("SIGINT", ignore) };
}

/** Starts `cat` in our process group. Any relayed signal kills it, and it exits when we do. */
function startSentinel(): ChildProcess {
  const sentinel = spawn("/bin/sh", ["-c", "ulimit -c 0; exec cat"], {
    stdio: ["pipe", "pipe", "ignore"],
  }).on("error", () => {});
  sentinel.stdin?.on("error", () => {});
  return sentinel;
}

/**
 * Pings the sentinel, and returns the signal that killed it, or null if it echoes. A signalled
 * process dies before it can echo, so the answer does not depend on timing.
 */
function terminatingSignal(sentinel: ChildProcess): Promise<string | null> {
  return new Promise((resolve) => {
    const answer = () => {
      sentinel.off("exit", answer).stdout?.off("data", answer);
      resolve(sentinel.signalCode);
    };
    if (!sentinel.pid || sentinel.signalCode || sentinel.exitCode !== null) return answer();
    sentinel.on("exit", answer).stdout!.on("data", answer);
    sentinel.stdin!.write(".");
  });
}
