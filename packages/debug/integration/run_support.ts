// Starts `pygc-debug run` in its own process group, and checks what it leaves behind.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { type ProcessRecord, readRecording } from "../recording/folder.ts";
import { groupOf, isRunning, linkOf, send } from "../recording/processes.ts";
import { inRepository } from "../../../scripts/repository.ts";

export const ON_DENO = [Deno.execPath(), "run", "-A", inRepository("packages/debug/main.ts")];
const TIMEOUT_MS = 60_000;
const LISTENING = "0A";

export function watched(name: string): string {
  return inRepository(`packages/debug/testing/watched/${name}.py`);
}

export async function until(what: string, isSo: () => unknown): Promise<void> {
  for (const end = Date.now() + TIMEOUT_MS; !await isSo(); await delay(20)) {
    assert.ok(Date.now() < end, `gave up waiting for ${what}`);
  }
}

export class Trial {
  readonly folder = mkdtempSync(join(tmpdir(), "trial-"));
  readonly #temporary = join(this.folder, "tmp");
  out = join(this.folder, "out");
  stdout = "";
  stderr = "";
  #child!: ReturnType<typeof spawn>;
  #isClosed = false;

  start(command: string[], options: string[] = [], env: Record<string, string> = {}): this {
    return this.startBare(
      [...ON_DENO, "run", "--out", this.out, ...options, "--", ...command],
      env,
    );
  }

  startBare([program, ...args]: string[], env: Record<string, string> = {}): this {
    mkdirSync(this.#temporary);
    // As root, `run` would use /tmp instead of a TMPDIR that other users cannot reach.
    chmodSync(this.folder, 0o711);
    this.#child = spawn(program!, args, {
      detached: true,
      env: { ...process.env, TMPDIR: this.#temporary, ...env },
    });
    this.#child.stdout!.on("data", (data) => this.stdout += data);
    this.#child.stderr!.on("data", (data) => this.stderr += data);
    once(this.#child, "close").then(() => this.#isClosed = true);
    return this;
  }

  type(text: string): void {
    this.#child.stdin!.write(text);
  }

  signal(name: string, whom: "wrapper" | "group" = "wrapper"): void {
    assert.ok(send(whom === "group" ? -this.#child.pid! : this.#child.pid!, name));
  }

  /** Whether the wrapper has a listening TCP socket. False where there is no /proc. */
  listens(): boolean {
    if (process.platform !== "linux") return false;
    const folder = `/proc/${this.#child.pid}/fd`;
    const open = readdirSync(folder).map((name) => linkOf(join(folder, name)));
    return readFileSync("/proc/net/tcp", "utf8").split("\n").map((row) => row.trim().split(/ +/))
      .some((fields) => fields[3] === LISTENING && open.includes(`socket:[${fields[9]}]`));
  }

  async waitFor(text: string): Promise<void> {
    await until(text, () => this.stdout.includes(text) || this.#isClosed);
    assert.ok(this.stdout.includes(text), this.stderr);
  }

  /** Returns the processes recorded so far, or none if the folder cannot be read yet. */
  records(): Promise<ProcessRecord[]> {
    return readRecording(this.out).catch(() => []);
  }

  async snapshots(reason: string): Promise<string[]> {
    return (await this.records()).flatMap(({ snapshots }) => snapshots)
      .filter((each) => each.reason === reason).map(({ path }) => path);
  }

  /** Returns the exit code or signal, and asserts that no process or temporary file is left. */
  async exitStatus(): Promise<number | string> {
    await until("the end", () => this.#isClosed);
    await until("the last process to go", () => this.#members().length === 0);
    assert.deepEqual(readdirSync(this.#temporary), []);
    return this.#child.signalCode ?? this.#child.exitCode!;
  }

  #members(): number[] {
    return (process.platform === "linux" ? readdirSync("/proc") : []).map(Number)
      .filter((pid) => groupOf(pid) === `${this.#child.pid}` && isRunning(pid));
  }

  [Symbol.dispose](): void {
    if (this.#child && this.#members().length > 0) send(-this.#child.pid!, "SIGKILL");
    this.#child?.stdin?.destroy();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Defines one test that runs its cases concurrently, since they mostly wait. */
export function testEach<T>(title: string, cases: T[], check: (each: T) => Promise<void>): void {
  Deno.test(title, async () => {
    const results = await Promise.allSettled(cases.map(check));
    for (const [i, result] of results.entries()) {
      if (result.status === "fulfilled") continue;
      throw new Error(`with ${JSON.stringify(cases[i])}`, { cause: result.reason });
    }
  });
}
