// The private folder through which `run` and the watchers in its Pythons talk. It is first on
// PYTHONPATH. python/pygc_dump/watch/ is the other side.

import { existsSync } from "node:fs";
import { appendFile, mkdtemp, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import process from "node:process";
import { messageOf, SnapshotError } from "../errors.ts";
import { watcherSources } from "../python/sources.ts";
import { blocksSigterm, isRunning, send } from "./processes.ts";

/** A child that has not signed its mark by then was never born. */
const BIRTH_MILLISECONDS = 5000;

export class Control {
  readonly #folder: string;

  private constructor(folder: string) {
    this.#folder = folder;
  }

  /** With `every` 0, each watcher chooses its own intervals. */
  static async create(out: string, every: number): Promise<Control> {
    if (tmpdir().includes(delimiter)) {
      throw new SnapshotError(`TMPDIR has a "${delimiter}", which PYTHONPATH cannot hold`);
    }
    const settings = `${process.pid}\n${every}\n${resolve(out)}`;
    const files = { ...await watcherSources(), settings, requests: "" };
    let folder: string | undefined;
    try {
      folder = await mkdtemp(join(resolve(tmpdir()), "pygc-"));
      for (const [name, text] of Object.entries(files)) {
        await writeFile(join(folder, name), text, { mode: 0o600 });
      }
    } catch (cause) {
      if (folder) await rm(folder, { recursive: true, force: true });
      throw new SnapshotError(`cannot write in ${tmpdir()}: ${messageOf(cause)}`, { cause });
    }
    return new Control(folder);
  }

  get environment(): Record<string, string | undefined> {
    const PYTHONPATH = [this.#folder, process.env.PYTHONPATH].filter(Boolean).join(delimiter);
    return { ...process.env, PYTHONPATH };
  }

  requestSnapshots(): Promise<void> {
    return appendFile(join(this.#folder, "requests"), ".");
  }

  /** Whether the process has no handler for SIGTERM but the watcher's. */
  endsOnSigterm(pid: number): boolean {
    return existsSync(join(this.#folder, `mortal-${pid}`)) && !blocksSigterm(pid);
  }

  /** Why a Python was not watched, if one was not. */
  skipped(): Promise<string | undefined> {
    return readFile(join(this.#folder, "skipped"), "utf8").catch(() => undefined);
  }

  /**
   * The processes that are writing snapshots, with 0 for one that is being born. Clears dead marks.
   */
  async writers(): Promise<number[]> {
    const writers: number[] = [];
    for (const name of await readdir(this.#folder)) {
      if (!name.startsWith("busy-")) continue;
      const [path, pid] = [join(this.#folder, name), Number(name.split(".")[1] ?? 0)];
      const made = await stat(path).then(({ mtimeMs }) => mtimeMs, () => Date.now());
      if (pid ? isRunning(pid) : Date.now() - made < BIRTH_MILLISECONDS) writers.push(pid);
      else await rm(path, { force: true });
    }
    return writers;
  }

  /** Watchers that outlive the command take no more snapshots. */
  stopWatchers(): Promise<void> {
    return rm(join(this.#folder, "requests"), { force: true });
  }

  async close(): Promise<void> {
    for (const pid of await this.writers().catch(() => [])) if (pid) send(pid, "SIGKILL");
    await rm(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
