// Runs the user's command for `run` and `dump`, with what it would inherit if it ran alone.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync } from "node:fs";
import { messageOf, SnapshotError } from "../errors.ts";
import type { Control } from "./control.ts";
import { ignoringSignals, inheritedDescriptors } from "./inheritance.ts";
import { send } from "./processes.ts";
import { type Relay, type RelayedSignal, relaySignals } from "./relay.ts";

/** A Python signal handler runs only between bytecodes, so it may never run in a busy C call. */
export const SIGTERM_TIMEOUT_MS = 4000;

export interface Ending {
  readonly code: number | null;
  readonly signal: string | null;
}

export interface CommandOptions {
  /** Defaults to this process's environment. */
  readonly environment?: Record<string, string | undefined>;
  /** Whether this process keeps stdin for itself, and the command gets none. */
  readonly keepsInput?: boolean;
  /** Called for each signal before it is forwarded, until `close`. */
  readonly onSignal?: (signal: RelayedSignal, wasForTheGroup: boolean) => void;
  /** Called as soon as the command has been spawned. */
  readonly onStart?: () => void;
  /** Returns the pid to forward signals to, if that is not the spawned process. */
  readonly recipient?: () => number | undefined;
}

export class UserCommand {
  readonly #descriptors = inheritedDescriptors();
  readonly #prefix = ignoringSignals();
  readonly #control: Control;
  readonly #options: CommandOptions;
  #child: ChildProcess | undefined;
  #relay: Relay | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #wasStuck = false;

  constructor(control: Control, options: CommandOptions) {
    this.#control = control;
    this.#options = options;
  }

  get isRunning(): boolean {
    return this.#child?.exitCode === null && this.#child.signalCode === null;
  }

  async run(words: readonly string[]): Promise<Ending> {
    if (!words[0]) throw new SnapshotError("the command's name is empty");
    const [program, ...args] = [...this.#prefix, ...words];
    this.#relay = relaySignals((signal, wasForTheGroup) => this.#forward(signal, wasForTheGroup));
    try {
      // spawn throws some errors, such as E2BIG, and emits the others as events.
      this.#child = spawn(program!, args, { stdio: this.#stdio(), env: this.#options.environment });
      // Close our copies, so that a reader sees end-of-file when the command closes its own.
      for (const descriptor of this.#descriptors) closeSync(descriptor);
      this.#options.onStart?.();
      const [code, signal] = await once(this.#child, "exit");
      await this.#relay.settled();
      return { code, signal: this.#wasStuck && signal ? "SIGTERM" : signal };
    } catch (cause) {
      throw new SnapshotError(`cannot run ${words[0]}: ${messageOf(cause)}`, { cause });
    }
  }

  /** Stops forwarding signals, which then have their default effect on this process. */
  close(): void {
    clearTimeout(this.#timer);
    this.#relay?.end();
  }

  #stdio(): ("ignore" | "inherit" | number)[] {
    const others = Array.from(
      { length: Math.max(2, ...this.#descriptors) - 2 },
      (_, i) => this.#descriptors.includes(i + 3) ? i + 3 : "ignore" as const,
    );
    return [this.#options.keepsInput ? "ignore" : "inherit", "inherit", "inherit", ...others];
  }

  #forward(signal: RelayedSignal, wasForTheGroup: boolean): void {
    this.#options.onSignal?.(signal, wasForTheGroup);
    const pid = this.#options.recipient?.() ?? this.#child?.pid;
    if (!pid || !this.isRunning) return;
    // After child.kill(), Deno would report this signal as the cause however the child ended.
    if (!wasForTheGroup) send(pid, signal);
    if (signal !== "SIGTERM") return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (this.isRunning && this.#control.endsOnSigterm(pid)) this.#wasStuck = send(pid, "SIGKILL");
    }, SIGTERM_TIMEOUT_MS);
  }
}
