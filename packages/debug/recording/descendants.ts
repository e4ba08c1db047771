// Tracks the command's descendant processes through /proc. Without /proc it finds none.

import process from "node:process";
import { isRunning, namesIn, parentOf, startTimeOf, textOf } from "./processes.ts";

export class Descendants {
  readonly #token: string;
  /** The entries of /proc at the last scan, so that an unrelated process is examined only once. */
  #known = new Set(namesIn("/proc"));
  /** The start time of each descendant, which guards against pid reuse. */
  readonly #startTimes = new Map<number, string | undefined>();

  /** `token` is a string in the command's environment. It identifies orphaned descendants. */
  constructor(token: string) {
    this.#token = token;
  }

  /** Returns the pids of the descendants that are running now. */
  list(): number[] {
    const names = namesIn("/proc");
    for (const pid of names.filter((name) => !this.#known.has(name)).map(Number)) {
      if (pid && this.#isOurs(pid)) this.#startTimes.set(pid, startTimeOf(pid));
    }
    this.#known = new Set(names);
    for (const [pid, startTime] of this.#startTimes) {
      if (startTimeOf(pid) !== startTime || !isRunning(pid)) this.#startTimes.delete(pid);
    }
    return [...this.#startTimes.keys()];
  }

  #isOurs(pid: number): boolean {
    for (let each = pid; each > 0; each = parentOf(each)) {
      if (each === process.pid || this.#startTimes.has(each)) return true;
    }
    return textOf(`/proc/${pid}/environ`).includes(this.#token);
  }
}
