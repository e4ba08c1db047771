// A budget keeps a typed program from using up the time or the memory of the browser's tab.

import { LimitExceeded } from "./errors.ts";

export interface Limits {
  readonly seconds: number;
  /** A statement is one operation, and so is each item or character that it reads or builds. */
  readonly operations: number;
  readonly liveObjects: number;
  readonly outputCharacters: number;
  /** The depth counts nested calls, and the nested containers that are printed or compared. */
  readonly depth: number;
}

export const LIMITS: Limits = {
  seconds: 3,
  operations: 2_000_000,
  liveObjects: 100_000,
  outputCharacters: 20_000,
  depth: 100,
};

export class Budget {
  readonly #limits: Limits;
  readonly #deadline: number;
  #operations = 0;
  #outputCharacters = 0;
  #depth = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#deadline = performance.now() + 1000 * limits.seconds;
  }

  checkTime(): void {
    if (performance.now() > this.#deadline) exceed(this.#limits.seconds, "seconds");
  }

  checkLiveObjects(count: number): void {
    if (count > this.#limits.liveObjects) exceed(this.#limits.liveObjects, "live objects");
  }

  spend(operations: number): void {
    this.#operations += operations;
    if (this.#operations > this.#limits.operations) exceed(this.#limits.operations, "operations");
  }

  spendOutput(characters: number): void {
    const limit = this.#limits.outputCharacters;
    this.#outputCharacters += characters;
    if (this.#outputCharacters > limit) exceed(limit, "characters of output");
  }

  /** Calls `body` one level deeper, and returns its result. */
  nested<T>(body: () => T): T {
    if (this.#depth >= this.#limits.depth) exceed(this.#limits.depth, "levels of nesting");
    this.#depth++;
    try {
      return body();
    } finally {
      this.#depth--;
    }
  }
}

function exceed(limit: number, unit: string): never {
  throw new LimitExceeded(`${limit.toLocaleString("en")} ${unit}`);
}
