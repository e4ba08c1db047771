// Runs the user's command as it would run alone, for both `run` and `dump`.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { messageOf, SnapshotError } from "../errors.ts";
import type { Control } from "./control.ts";
import { closeDescriptors, ignoringSignals, inheritedDescriptors } from "./inheritance.ts";
import { send } from "./processes.ts";
import { type Relay, type RelayedSignal, relaySignals } from "./relay.ts";

/** Our handler of SIGTERM waits for bytecode, which a program that is busy in C may never reach. */
export const SIGTERM_PATIENCE = 4000;

export interface Ending {
  readonly code: number | null;
  readonly signal: string | null;
}

export interface CommandOptions {
  /** By default, our own. */
  readonly environment?: Record<string, string | undefined>;
  /** Whether our input is kept from the command. */
  readonly keepsInput?: boolean;
  /** Hears of each signal before it is passed on, until `close`. */
  readonly onSignal?: (signal: RelayedSignal, wasForTheGroup: boolean) => void;
  /** Is called as soon as the command has been started. */
  readonly onStart?: () => void;
  /** The process that gets our signals, if that is not the command's own. */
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
    this.#relay = relaySignals((signal, wasForTheGroup) => this.#pass(signal, wasForTheGroup));
    try {
      // It throws some failures, such as a command line that is too long, and sends others.
      this.#child = spawn(program!, args, { stdio: this.#stdio(), env: this.#options.environment });
      closeDescriptors(this.#descriptors);
      this.#options.onStart?.();
      const [code, signal] = await once(this.#child, "exit");
      await this.#relay.settled();
      return { code, signal: this.#wasStuck && signal ? "SIGTERM" : signal };
    } catch (cause) {
      throw new SnapshotError(`cannot run ${words[0]}: ${messageOf(cause)}`, { cause });
    }
  }

  /** From now on, signals have their usual effect on us. */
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

  #pass(signal: RelayedSignal, wasForTheGroup: boolean): void {
    this.#options.onSignal?.(signal, wasForTheGroup);
    const pid = this.#options.recipient?.() ?? this.#child?.pid;
    if (!pid || !this.isRunning) return;
    // Not child.kill(), after which Deno reports the signal however the child ends.
    if (!wasForTheGroup) send(pid, signal);
    if (signal !== "SIGTERM") return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (this.isRunning && this.#control.endsOnSigterm(pid)) this.#wasStuck = send(pid, "SIGKILL");
    }, SIGTERM_PATIENCE);
  }
}
