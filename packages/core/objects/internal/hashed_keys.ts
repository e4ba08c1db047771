// Keys that are compared by the program's `hash` and `equals`. The container still stores and finds
// its keys by identity. This file only says which stored key is equal to a given one, so the
// program's code never runs in the middle of a change.

import type { HeapState } from "../../lifetime/heap_state.ts";
import { type GcObject, labelOf, liveRef, ownerOf } from "../gc_object.ts";
import type { KeyOptions } from "../key_options.ts";
import { checkValue, holding, isUsable } from "./value.ts";

type Hash = ReturnType<KeyOptions["hash"]>;

const NO_KEYS: readonly never[] = [];

/** The stored keys of one container, by hash. */
export class HashedKeys<K> {
  readonly #container: GcObject;
  readonly #options: KeyOptions<K>;
  readonly #isStored: (key: unknown) => boolean;
  /** A bucket is replaced and never changed, so that a search can tell that it is out of date. */
  readonly #buckets = new Map<Hash, readonly K[]>();
  readonly #hashes = new Map<K, Hash>();

  /**
   * `isStored` finds a key by identity. It is needed because a dead weak key leaves unannounced.
   */
  constructor(container: GcObject, options: KeyOptions<K>, isStored: (key: K) => boolean) {
    this.#container = container;
    this.#options = options;
    this.#isStored = isStored as (key: unknown) => boolean;
  }

  /** The stored key that is equal to `key`, or else `key` itself. */
  find(key: K): K {
    return this.#search(key, this.#hash(key));
  }

  /** Like {@linkcode find}, for a key that the container is about to store if it is new. */
  findOrAdd(key: K): K {
    const hash = this.#hash(key);
    const found = this.#search(key, hash);
    if (this.#hashes.has(found) && this.#isStored(found)) return found;
    this.remove(key);
    this.#hashes.set(key, hash);
    this.#buckets.set(hash, [...this.#bucket(hash), key]);
    return key;
  }

  /** Like {@linkcode find}, for a key that the container is about to delete. */
  findAndRemove(key: K): K {
    const found = this.find(key);
    this.remove(found);
    return found;
  }

  /** Forgets a key, found by identity. */
  remove(key: K): void {
    const hash = this.#hashes.get(key);
    if (hash === undefined) return;
    this.#hashes.delete(key);
    const rest = this.#bucket(hash).filter((each) => !isIdentical(each, key));
    if (rest.length > 0) this.#buckets.set(hash, rest);
    else this.#buckets.delete(hash);
  }

  clear(): void {
    this.#buckets.clear();
    this.#hashes.clear();
  }

  #bucket(hash: Hash): readonly K[] {
    return this.#buckets.get(hash) ?? NO_KEYS;
  }

  #hash(key: K): Hash {
    this.#checkUsable(key);
    const hash = this.#options.hash(key);
    if (typeof hash === "number" || typeof hash === "bigint" || typeof hash === "string") {
      return hash;
    }
    throw new TypeError(
      `hash() of ${labelOf(this.#container)} must return a number, a bigint or a string, ` +
        `not ${hash === null ? "null" : typeof hash}`,
    );
  }

  /** If `equals` changes the bucket, the search goes on with the keys that it has not compared. */
  #search(key: K, hash: Hash): K {
    let compared: Set<K> | undefined;
    for (let bucket = this.#bucket(hash), i = 0; i < bucket.length; i++) {
      const stored = bucket[i]!;
      if (!compared?.has(stored) && this.#matches(stored, key)) return stored;
      if (bucket === this.#bucket(hash)) continue;
      compared = new Set([...compared ?? [], ...bucket.slice(0, i + 1)]);
      [bucket, i] = [this.#bucket(hash), -1];
    }
    this.#checkUsable(key);
    return key;
  }

  #matches(stored: K, key: K): boolean {
    const state = this.#checkUsable(key);
    if (!isUsable(stored) || !this.#isStored(stored)) return false;
    if (isIdentical(stored, key)) return true;
    // `equals` may delete the stored key's entry, and go on using the key.
    const isEqual = holding(state, [stored], () => this.#options.equals(stored, key));
    this.#checkUsable(key);
    return isEqual && isUsable(stored) && this.#isStored(stored);
  }

  /** Throws if `hash` or `equals` has freed the container or the key. */
  #checkUsable(key: K): HeapState {
    const state = ownerOf(this.#container);
    liveRef(this.#container);
    checkValue(state, key);
    return state;
  }
}

export function checkKeyOptions(options: Partial<KeyOptions<never>> | undefined): void {
  if (options === undefined) return;
  if (typeof options?.hash === "function" && typeof options.equals === "function") return;
  throw new TypeError("to compare keys, a container needs two functions: { hash, equals }");
}

/**
 * Fills a new container by running the program's code. If that throws, the container is released,
 * since its maker never gets it.
 */
export function fillOrRelease(
  container: GcObject,
  contents: readonly unknown[],
  fill: () => void,
): void {
  try {
    holding(ownerOf(container), contents, fill);
  } catch (error) {
    container.decref();
    throw error;
  }
}

/** As for the keys of a `Map`. */
function isIdentical(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}
