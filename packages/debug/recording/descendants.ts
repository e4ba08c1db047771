// Follows the processes under the command through /proc. Where there is none, it finds none.

import process from "node:process";
import { birthOf, isRunning, namesIn, parentOf, textOf } from "./processes.ts";

export class Descendants {
  readonly #token: string;
  /** Each process that has been looked at, so that one of someone else's is read only once. */
  #known = new Set(namesIn("/proc"));
  /** When each of ours was born. */
  readonly #births = new Map<number, string | undefined>();

  /** `token` is a text in the command's environment. It identifies a process whose parent died. */
  constructor(token: string) {
    this.#token = token;
  }

  /** Those that are running now. */
  list(): number[] {
    const names = namesIn("/proc");
    for (const pid of names.filter((name) => !this.#known.has(name)).map(Number)) {
      if (pid && this.#isOurs(pid)) this.#births.set(pid, birthOf(pid));
    }
    this.#known = new Set(names);
    for (const [pid, birth] of this.#births) {
      if (birthOf(pid) !== birth || !isRunning(pid)) this.#births.delete(pid);
    }
    return [...this.#births.keys()];
  }

  #isOurs(pid: number): boolean {
    for (let each = pid; each > 0; each = parentOf(each)) {
      if (each === process.pid || this.#births.has(each)) return true;
    }
    return textOf(`/proc/${pid}/environ`).includes(this.#token);
  }
}
