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

/** Returns what ends the relay. */
export function relaySignals(
  listener: (signal: RelayedSignal, wasForTheGroup: boolean) => void,
): () => void {
  let witness = startWitness();
  let isOver = false;
  const handlers = SIGNALS.map((signal) => {
    const handler = async () => {
      const seen = witness;
      await delay(WITNESS_MILLISECONDS);
      if (seen === witness && seen.signalCode && !isOver) witness = startWitness();
      listener(signal, seen.signalCode === signal);
    };
    process.on(signal, handler);
    return () => process.off(signal, handler);
  });
  return () => {
    isOver = true;
    witness.kill("SIGKILL");
    for (const remove of handlers) remove();
  };
}

/** A member of our group that any of these signals ends, and that ends with us. */
function startWitness(): ChildProcess {
  return spawn("/bin/sh", ["-c", "ulimit -c 0; exec cat"], { stdio: ["pipe", "ignore", "ignore"] })
    .on("error", () => {});
}
