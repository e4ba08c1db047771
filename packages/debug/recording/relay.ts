// Passes the wrapper's signals on, unless the program has had them too. A terminal and `timeout`
// signal a whole group, and many servers take a second SIGINT for an order to stop at once.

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
const WITNESS_MILLISECONDS = 100;

export type RelayedSignal = typeof SIGNALS[number];

export interface Relay {
  /** Once the listener has heard of every signal so far. */
  settled(): Promise<unknown>;
  end(): void;
}

export function relaySignals(
  listener: (signal: RelayedSignal, wasForTheGroup: boolean) => void,
): Relay {
  if (process.platform === "win32") return outliveCtrlC();
  let isOver = false;
  let last: Promise<void> = Promise.resolve();
  const handlers = SIGNALS.map((signal) => {
    const handler = () => {
      const seen = witness;
      // `timeout` signals its child first, and the group a moment later.
      last = Promise.all([last, delay(WITNESS_MILLISECONDS)]).then(async () => {
        const cause = await causeOfDeath(seen);
        if (isOver) return;
        if (cause && seen === witness) witness = startWitness();
        listener(signal, cause === signal);
      });
    };
    process.on(signal, handler);
    return () => process.off(signal, handler);
  });
  // It starts after our handlers are set, so that it inherits no signal as ignored.
  let witness = startWitness();
  return {
    settled: () => last,
    end() {
      isOver = true;
      witness.kill("SIGKILL");
      for (const remove of handlers) remove();
    },
  };
}

/** Windows has no signals to pass on, and its console gives Ctrl-C to the program too. */
function outliveCtrlC(): Relay {
  const ignore = () => {};
  process.on("SIGINT", ignore);
  return { settled: () => Promise.resolve(), end: () => void process.off("SIGINT", ignore) };
}

/** A member of our group that any of these signals ends, and that ends with us. */
function startWitness(): ChildProcess {
  const witness = spawn("/bin/sh", ["-c", "ulimit -c 0; exec cat"], {
    stdio: ["pipe", "pipe", "ignore"],
  }).on("error", () => {});
  witness.stdin?.on("error", () => {});
  return witness;
}

/** However slow the machine, a witness that has had a signal dies before it can echo. */
function causeOfDeath(witness: ChildProcess): Promise<string | null> {
  return new Promise((resolve) => {
    const answer = () => {
      witness.off("exit", answer).stdout?.off("data", answer);
      resolve(witness.signalCode);
    };
    if (!witness.pid || witness.signalCode || witness.exitCode !== null) return answer();
    witness.on("exit", answer).stdout!.on("data", answer);
    witness.stdin!.write(".");
  });
}
