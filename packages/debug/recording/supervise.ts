// Records a command, and ensures that none of our processes or temporary files outlives it.

import { readdir } from "node:fs/promises";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { messageOf } from "../errors.ts";
import { printable } from "../pictures/text.ts";
import { watcherSources } from "../python/sources.ts";
import { type Ending, SIGTERM_TIMEOUT_MS, UserCommand } from "./command.ts";
import { Control } from "./control.ts";
import { Descendants } from "./descendants.ts";
import { createRecording, ownerOf } from "./folder.ts";
import { keepInspectorShut } from "./inspector.ts";
import { groupOf, isWriter, send } from "./processes.ts";
import { prune } from "./pruning.ts";
import { Receiver } from "./receiver.ts";
import { writeRunFile } from "./run_file.ts";
import { UnrecordedPythons } from "./unrecorded.ts";

/**
 * SIGURG is ignored by default and unused by servers, which leaves the usual signals to forward.
 */
export const SNAPSHOT_SIGNAL = "SIGURG";
const HOUSEKEEPING_MS = 1000;
const STOP_SIGNALS = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"];

export interface RunOptions {
  readonly out: string;
  /** The seconds between snapshots. By default each watcher chooses its own interval. */
  readonly every?: number;
  /** The limit on the recording's size, in megabytes. */
  readonly maxDisk: number;
  /** Withholds stdin from the program, and takes a snapshot whenever a line is entered. */
  readonly key?: boolean;
  readonly ifNoFork: "pause" | "skip";
  /** Starts tracemalloc in each Python, so that snapshots say where objects were allocated. */
  readonly traceAllocations?: boolean;
}

export async function supervise(words: string[], options: RunOptions): Promise<Ending> {
  await createRecording(options.out);
  const settings = {
    runner: process.pid,
    every: options.every ?? 0,
    "if-no-fork": options.ifNoFork,
    "trace-allocations": options.traceAllocations ? 1 : 0,
  };
  const run = new Run(
    new Control(await watcherSources(), { settings, isShared: process.geteuid!() === 0 }),
    options,
  );
  try {
    return await run.record(words);
  } finally {
    await run.finish();
  }
}

class Run {
  readonly #control: Control;
  readonly #options: RunOptions;
  readonly #command: UserCommand;
  readonly #receiver: Receiver;
  readonly #descendants: Descendants;
  readonly #unrecorded: UnrecordedPythons;
  readonly #cleanUps: (() => unknown)[] = [];
  #stop: { signal: string; wasForTheGroup: boolean } | undefined;
  #housekeeping: Promise<void> | undefined;
  #savedUnrecorded = "[]";
  #hasWarnedOfStops = false;
  /** Set by a second stop signal after the command has ended. `finish` then waits for nothing. */
  #skipsWaiting = false;

  constructor(control: Control, options: RunOptions) {
    this.#control = control;
    this.#options = options;
    this.#command = new UserCommand(control, {
      environment: control.environment,
      keepsInput: options.key,
      // Under Deno the command would inherit a socket that was opened earlier.
      onStart: () =>
        this.#receiver.listen(control.path("socket")).catch((error) =>
          console.error(`pygc: nothing is recorded, for want of a socket: ${messageOf(error)}`)
        ),
      onSignal: (signal, wasForTheGroup) => {
        if (!STOP_SIGNALS.includes(signal)) return;
        if (this.#stop && !this.#command.isRunning) this.#skipsWaiting = true;
        this.#stop = { signal, wasForTheGroup };
      },
    });
    this.#receiver = new Receiver(options.out, (text) => this.#warnOfStop(text));
    this.#descendants = new Descendants(control.folder);
    this.#unrecorded = new UnrecordedPythons(control);
  }

  async record(words: string[]): Promise<Ending> {
    await keepInspectorShut();
    this.#listenForRequests();
    const housekeeping = setInterval(
      () => this.#housekeeping ?? this.#doHousekeeping(),
      HOUSEKEEPING_MS,
    );
    this.#cleanUps.push(() => clearInterval(housekeeping));
    return this.#command.run(words);
  }

  async finish(): Promise<void> {
    if (this.#stop) await this.#stopOrphans(this.#stop.signal, this.#stop.wasForTheGroup);
    this.#control.stopWatchers();
    // Wait until two polls in a row find no writer, since a watcher may be about to fork one.
    for (let quiet = 0; quiet < 2 && !this.#skipsWaiting;) {
      await delay(25);
      quiet = this.#receiver.isWriting ? 0 : quiet + 1;
    }
    await this.#receiver.close();
    for (const pid of this.#descendants.list().filter(isWriter)) send(pid, "SIGKILL");
    for (const cleanUp of this.#cleanUps) cleanUp();
    await this.#doHousekeeping();
    this.#control.remove();
    this.#command.close();
  }

  #listenForRequests(): void {
    const request = () => void this.#control.requestSnapshots().catch(() => {});
    process.on(SNAPSHOT_SIGNAL, request);
    this.#cleanUps.push(() => process.off(SNAPSHOT_SIGNAL, request));
    if (!this.#options.key) return;
    process.stdin.on("data", request);
    this.#cleanUps.push(() => process.stdin.destroy());
  }

  /** Warns about the first in-place snapshot only. The verdict reports the total. */
  #warnOfStop(timeline: string): void {
    const [, seconds, cause] = /"stopped":([\d.]+),"cause":"(.*)"/.exec(timeline) ?? [];
    if (!seconds || this.#hasWarnedOfStops) return;
    this.#hasWarnedOfStops = true;
    console.error(
      `pygc: a snapshot stopped the program for ${seconds} s, since ${printable(cause!)}. ` +
        "--if-no-fork skip leaves such snapshots out",
    );
  }

  /** Runs one round at a time, since concurrent rounds would thin the same series twice. */
  #doHousekeeping(): Promise<void> {
    const round: Promise<void> = Promise.resolve(this.#housekeeping).then(async () => {
      // A failure here, such as an unmounted disk, must not end the user's program.
      await this.#noteUnrecorded().catch(() => {});
      await this.#prune().catch(() => {});
      if (this.#housekeeping === round) this.#housekeeping = undefined;
    });
    return this.#housekeeping = round;
  }

  async #prune(): Promise<void> {
    const { out, maxDisk } = this.#options;
    const names = (await readdir(out)).filter((name) => this.#receiver.series.has(name));
    await prune(names.map((name) => join(out, name)), maxDisk * 1e6);
  }

  #recordedPids(): Set<number> {
    return new Set([...this.#receiver.series].map((name) => ownerOf(name).pid));
  }

  async #noteUnrecorded(): Promise<void> {
    const recorded = this.#recordedPids();
    this.#unrecorded.inspect(this.#descendants.list().filter((pid) => !recorded.has(pid)));
    const unrecorded = this.#unrecorded.list(recorded);
    if (JSON.stringify(unrecorded) === this.#savedUnrecorded) return;
    await writeRunFile(this.#options.out, unrecorded);
    this.#savedUnrecorded = JSON.stringify(unrecorded);
  }

  /** Signals the recorded Pythons that outlive the command, since a shell forwards no signal. */
  async #stopOrphans(signal: string, wasForTheGroup: boolean): Promise<void> {
    const orphans = () => {
      const recorded = this.#recordedPids();
      return this.#descendants.list().filter((pid) => recorded.has(pid));
    };
    const wait = async (milliseconds: number) => {
      const end = Date.now() + milliseconds;
      while (orphans().length > 0 && Date.now() < end && !this.#skipsWaiting) await delay(50);
    };
    if (!wasForTheGroup) {
      // The command may have signalled them already, so give them time to exit.
      await wait(HOUSEKEEPING_MS);
      for (const pid of orphans()) send(pid, signal);
    }
    await wait(SIGTERM_TIMEOUT_MS);
    if (signal !== "SIGTERM") return;
    for (const pid of orphans()) {
      const wasSignalled = !wasForTheGroup || groupOf(pid) === groupOf(process.pid);
      if (wasSignalled && this.#control.endsOnSigterm(pid)) send(pid, "SIGKILL");
    }
  }
}
