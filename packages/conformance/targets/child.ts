import { type ChildProcess, spawn } from "node:child_process";
import process from "node:process";
import { InputError, messageOf } from "../input_error.ts";
import { killTree, refuseBatchFile } from "./windows.ts";

const MAX_LINE_LENGTH = 2 ** 24;
const STDERR_TAIL = 400;
const DRAIN_MILLISECONDS = 2000;
const SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** The program to run, and how many seconds it has for one scenario. */
export interface Launch {
  readonly command: readonly string[];
  readonly timeout: number;
  /** Whether to copy the program's stderr to ours. */
  readonly showStderr?: boolean;
}

/** A target crashed, hung or broke the protocol. */
export class TargetError extends Error {}

export class UnexpectedOutputError extends TargetError {}

/** A child process, read line by line against a deadline. Disposal kills its process group. */
export class Child implements Disposable {
  readonly #process: ChildProcess;
  readonly #timeout: number;
  readonly #exitHandlers = Object.entries(SIGNALS).map(([signal, code]) =>
    [signal, () => process.exit(code)] as const
  );
  readonly #kill = () => killGroup(this.#process);
  #lines: string[] = [];
  #nextLine = 0;
  #unfinishedLine = "";
  #stderr = "";
  #exitReason: string | undefined;
  #deadline = 0;
  #wake = () => {};

  constructor({ command: [program, ...args], timeout, showStderr }: Launch) {
    this.#timeout = timeout;
    this.resetDeadline();
    const child = this.#process = start(program!, args);
    child.stdout?.setEncoding("utf8").on("data", (text: string) => this.#receive(text));
    child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      if (showStderr) process.stderr.write(text);
      this.#stderr = (this.#stderr + text).slice(-STDERR_TAIL);
    });
    // A write to a closed pipe is ignored, because the exit that closed the pipe is reported.
    child.stdin?.on("error", () => {});
    child.on("error", (error) => this.#end(`could not be started (${error.message})`));
    const ended = (code: number | null, signal: string | null) =>
      this.#end(signal ? `was ended by ${signal}` : `exited with code ${code}`);
    // "close" waits for the pipes, which the child's own children may keep open.
    child.on("exit", (code, signal) => {
      this.#kill();
      setTimeout(() => ended(code, signal), DRAIN_MILLISECONDS).unref();
    });
    child.on("close", ended);
    process.on("exit", this.#kill);
    for (const [signal, handler] of this.#exitHandlers) process.on(signal, handler);
  }

  resetDeadline(): void {
    this.#deadline = Date.now() + this.#timeout * 1000;
  }

  writeLine(line: string): void {
    this.#process.stdin?.write(`${line}\n`);
  }

  /** Throws a {@linkcode TargetError} if the process ends or the deadline passes first. */
  async readLine(): Promise<string> {
    while (true) {
      const left = this.#deadline - Date.now();
      if (left <= 0) throw new TargetError(`gave no answer in ${this.#timeout} s`);
      if (this.#nextLine < this.#lines.length) return this.#lines[this.#nextLine++]!;
      if (this.#exitReason) {
        const stderr = this.#stderr.trim();
        throw new TargetError(this.#exitReason + (stderr && `; its stderr ends: ${stderr}`));
      }
      const timer = setTimeout(() => this.#wake(), Math.min(left, 2 ** 31 - 1));
      await new Promise<void>((resolve) => this.#wake = resolve);
      clearTimeout(timer);
    }
  }

  [Symbol.dispose](): void {
    this.#end("was stopped");
    this.#kill();
    for (const stream of this.#process.stdio ?? []) stream?.destroy();
    process.off("exit", this.#kill);
    for (const [signal, handler] of this.#exitHandlers) process.off(signal, handler);
  }

  #receive(text: string): void {
    const lines = text.split("\n");
    lines[0] = this.#unfinishedLine + lines[0];
    this.#unfinishedLine = lines.pop()!;
    if (this.#unfinishedLine.length > MAX_LINE_LENGTH) {
      this.#unfinishedLine = "";
      this.#end(`printed a line of more than ${MAX_LINE_LENGTH} characters`);
    }
    this.#lines = this.#lines.slice(this.#nextLine).concat(
      lines.map((line) => line.replace(/\r$/, "")),
    );
    this.#nextLine = 0;
    this.#wake();
  }

  #end(how: string): void {
    this.#exitReason ??= how;
    this.#wake();
  }
}

function start(program: string, args: string[]): ChildProcess {
  refuseBatchFile(program);
  try {
    // A separate process group lets one signal kill the child's children too.
    return spawn(program, args, { detached: process.platform !== "win32", windowsHide: true });
  } catch (error) {
    // spawn throws some errors instead of emitting them, such as for an overlong command line.
    throw new InputError(`${program} could not be started (${messageOf(error)})`);
  }
}

function killGroup(child: ChildProcess): void {
  if (child.pid === undefined) return;
  try {
    if (process.platform === "win32") killTree(child);
    else process.kill(-child.pid, "SIGKILL");
  } catch {
    // The whole group has ended already.
  }
}

export function unexpectedOutput(line: string): TargetError {
  return new UnexpectedOutputError(
    `printed ${JSON.stringify(line.slice(0, 200))}, which is not part of the protocol`,
  );
}
