import { indexOf, type Ref } from "./headers.ts";
import { ABSENT, IntTable } from "./int_table.ts";

/**
 * A map whose keys are addresses. Like {@linkcode IntTable}, it avoids the limits of V8's `Map`.
 */
export class ByAddress<T> {
  /** In no particular order. */
  readonly values: T[] = [];
  readonly #keys: number[] = [];
  readonly #positions = new IntTable();

  get(ref: Ref): T | undefined {
    const at = this.#positions.get(indexOf(ref));
    return at === ABSENT ? undefined : this.values[at];
  }

  set(ref: Ref, value: T): void {
    const key = indexOf(ref);
    let at = this.#positions.get(key);
    if (at === ABSENT) this.#positions.set(key, at = this.#keys.push(key) - 1);
    this.values[at] = value;
  }

  /** Removes the entry, and returns its value. */
  take(ref: Ref): T | undefined {
    const at = this.#positions.get(indexOf(ref));
    if (at === ABSENT) return undefined;
    const value = this.values[at];
    const lastKey = this.#keys.pop()!;
    const lastValue = this.values.pop()!;
    this.#positions.delete(indexOf(ref));
    if (at === this.#keys.length) return value;
    this.#keys[at] = lastKey;
    this.values[at] = lastValue;
    this.#positions.set(lastKey, at);
    return value;
  }
}
