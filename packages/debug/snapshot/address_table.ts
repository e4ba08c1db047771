import { columns } from "./columns.ts";
import { NONE } from "./graph.ts";

/**
 * A chained hash table from addresses to objects. With a million entries it is several times faster
 * than a `Map`. An address is two 32-bit words, since a `number` cannot hold all 64 bits.
 */
export class AddressTable {
  readonly #words: Int32Array;
  readonly #first: Int32Array;
  readonly #next: Int32Array;

  /** `words` has the low and then the high word of each object's address. */
  constructor(words: Int32Array) {
    const count = words.length / 2;
    this.#words = words;
    ({ first: this.#first, next: this.#next } = columns({
      first: [Int32Array, 2 ** Math.ceil(Math.log2(count + 2))],
      next: [Int32Array, count],
    }));
    this.#first.fill(NONE);
    // If addresses repeat, only the last object is entered, so a damaged file cannot make a chain
    // long.
    for (let node = count - 1; node >= 0; node--) {
      const low = words[2 * node]!;
      const high = words[2 * node + 1]!;
      if (this.find(low, high) !== NONE) continue;
      const bucket = this.#bucketOf(low, high);
      this.#next[node] = this.#first[bucket]!;
      this.#first[bucket] = node;
    }
  }

  find(low: number, high: number): number {
    const words = this.#words;
    let node = this.#first[this.#bucketOf(low, high)]!;
    while (node !== NONE && (words[2 * node] !== low || words[2 * node + 1] !== high)) {
      node = this.#next[node]!;
    }
    return node;
  }

  /**
   * Hashes only the address's page, and adds the offset within the page. Objects that were
   * allocated together are mostly looked up together, so this keeps their buckets in the same cache
   * lines.
   */
  #bucketOf(low: number, high: number): number {
    const mask = this.#first.length - 1;
    const page = Math.imul(low >>> 12 ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1);
    return (page >>> Math.clz32(mask)) + ((low & 0xfff) >>> 4) & mask;
  }
}
