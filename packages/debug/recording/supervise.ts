// Runs a command under the watchers, and sees that nothing of ours outlives it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { messageOf, SnapshotError } from "../errors.ts";
import { Control } from "./control.ts";
import { createRecording, ownerOf, processFolders } from "./folder.ts";
import { birthOf, groupOf, isRunning, send } from "./processes.ts";
import { prune } from "./pruning.ts";
import { relaySignals } from "./relay.ts";

/** Ignored by default and used by no server, so every other signal can be passed on. */
export const SNAPSHOT_SIGNAL = "SIGURG";
const CHORE_MILLISECONDS = 1000;
const SIGTERM_PATIENCE = 4000;
const STOP_SIGNALS = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"];

export interface RunOptions {
  readonly out: string;
  /** Seconds. */
  readonly every?: number;
  /** Megabytes. */
  readonly maxDisk: number;
  /** Keeps the input from the program, and takes a snapshot at each line of it. */
  readonly key?: boolean;
}

export interface Ending {
  readonly code: number | null;
  readonly signal: string | null;
  /** Why a Python was not watched, if one was not. */
  readonly skipped?: string;
}

export async function supervise(words: string[], options: RunOptions): Promise<Ending> {
  await createRecording(options.out);
  const control = await Control.create(options.out, options.every ?? 0);
  const run = new Run(control, options);
  try {
    return { ...await run.command(words), skipped: await control.skipped() };
  } finally {
    await run.finish();
  }
}

class Run {
  readonly #control: Control;
  readonly #options: RunOptions;
  readonly #endings: (() => unknown)[] = [];
  /** Each watched process, and when it was born. */
  readonly #births = new Map<number, string | undefined>();
  #stop: { signal: string; wasForTheGroup: boolean } | undefined;
  #chores: Promise<void> | undefined;
  #isInAHurry = false;

  constructor(control: Control, options: RunOptions) {
    this.#control = control;
    this.#options = options;
  }

  async command([program, ...args]: string[]): Promise<Ending> {
    if (!program) throw new SnapshotError("the command's name is empty");
    let wasStuck = false;
    const isOver = () => child.exitCode !== null || child.signalCode !== null;
    // Not child.kill(), after which Deno reports the signal however the child ends.
    const tell = (signal: string) => !isOver() && send(child.pid!, signal);
    const relay = relaySignals((signal, wasForTheGroup) => {
      const isStop = STOP_SIGNALS.includes(signal);
      if (isStop && isOver() && this.#stop) this.#isInAHurry = true;
      if (isStop) this.#stop = { signal, wasForTheGroup };
      if (!wasForTheGroup) tell(signal);
      if (signal !== "SIGTERM") return;
      const timer = setTimeout(() => {
        if (this.#control.endsOnSigterm(child.pid!)) wasStuck = tell("SIGKILL");
      }, SIGTERM_PATIENCE);
      this.#endings.push(() => clearTimeout(timer));
    });
    this.#endings.push(relay.end);
    this.#listenForRequests();
    const child = spawn(program, args, {
      stdio: [this.#options.key ? "ignore" : "inherit", "inherit", "inherit"],
      env: this.#control.environment,
    });
    const chores = setInterval(() => this.#chores ?? this.#doChores(), CHORE_MILLISECONDS);
    this.#endings.push(() => clearInterval(chores));
    const [code, signal] = await once(child, "exit").catch((cause) => {
      throw new SnapshotError(`cannot run ${program}: ${messageOf(cause)}`, { cause });
    });
    await relay.settled();
    return { code, signal: wasStuck ? "SIGTERM" : signal };
  }

  async finish(): Promise<void> {
    await this.#doChores();
    if (this.#stop) await this.#stopOrphans(this.#stop.signal, this.#stop.wasForTheGroup);
    await this.#control.stopWatchers();
    // Twice, since a watcher may be just about to fork.
    for (let quiet = 0; quiet < 2 && !this.#isInAHurry; await delay(50)) {
      quiet = (await this.#control.writers().catch(() => [])).length > 0 ? 0 : quiet + 1;
    }
    await this.#control.close();
    await this.#doChores();
    for (const end of this.#endings) end();
  }

  #listenForRequests(): void {
    const request = () => void this.#control.requestSnapshots().catch(() => {});
    process.on(SNAPSHOT_SIGNAL, request);
    this.#endings.push(() => process.off(SNAPSHOT_SIGNAL, request));
    if (!this.#options.key) return;
    process.stdin.on("data", request);
    this.#endings.push(() => process.stdin.destroy());
  }

  /** One round at a time, since two would each thin the same series. */
  #doChores(): Promise<void> {
    const round: Promise<void> = Promise.resolve(this.#chores).then(async () => {
      await this.#tidy();
      if (this.#chores === round) this.#chores = undefined;
    });
    return this.#chores = round;
  }

  /** A failure here, as on a disk that has gone, must not cost the program. */
  async #tidy(): Promise<void> {
    await this.#control.writers().catch(() => []);
    try {
      for (const path of await processFolders(this.#options.out)) {
        const { pid } = ownerOf(path);
        if (!this.#births.has(pid)) this.#births.set(pid, birthOf(pid));
      }
      await prune(this.#options.out, this.#options.maxDisk * 1e6);
    } catch {
      // The next round tries again.
    }
  }

  /** A shell that is told to stop does not tell the Python that it started. */
  async #stopOrphans(signal: string, wasForTheGroup: boolean): Promise<void> {
    const orphans = () =>
      [...this.#births].filter(([pid, birth]) => birth && birth === birthOf(pid) && isRunning(pid));
    const wait = async (milliseconds: number) => {
      const end = Date.now() + milliseconds;
      while (orphans().length > 0 && Date.now() < end && !this.#isInAHurry) await delay(50);
    };
    if (!wasForTheGroup) {
      // The command may have told them already.
      await wait(CHORE_MILLISECONDS);
      for (const [pid] of orphans()) send(pid, signal);
    }
    await wait(SIGTERM_PATIENCE);
    if (signal !== "SIGTERM") return;
    for (const [pid] of orphans()) {
      const hasHadIt = !wasForTheGroup || groupOf(pid) === groupOf(process.pid);
      if (hasHadIt && this.#control.endsOnSigterm(pid)) send(pid, "SIGKILL");
    }
  }
}
