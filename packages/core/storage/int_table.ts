const MIN_SLOTS = 8;
/** 2^32 divided by the golden ratio: its multiples spread evenly. */
const SPREAD = 0x9e3779b9 | 0;
const VACANT = 0;

/** What {@linkcode IntTable.get} gives for a key that is not there. */
export const ABSENT = -1;
const NO_VALUE = ABSENT;

/**
 * A hash table from 32-bit integers other than 0 to integers from 0 up. Unlike V8's `Map` it has no
 * limit of 2^24 entries, and is not slowed by one key that comes and goes.
 */
export class IntTable {
  /** Key and value in turn. At most half of the slots are used, and probing is linear. */
  #words: Int32Array;
  #shift: number;
  #size = 0;

  constructor(expected = 0) {
    const slots = 1 << 32 - Math.clz32(Math.max(MIN_SLOTS, 2 * expected) - 1);
    this.#words = new Int32Array(2 * slots);
    this.#shift = Math.clz32(slots - 1);
  }

  get(key: number): number {
    const words = this.#words;
    const at = probe(words, this.#shift, key);
    return words[at] === VACANT ? NO_VALUE : words[at + 1]!;
  }

  set(key: number, value: number): void {
    if (this.#size >= this.#words.length >> 2) this.#rehash(this.#words.length * 2);
    const words = this.#words;
    const at = probe(words, this.#shift, key);
    if (words[at] === VACANT) this.#size++;
    words[at] = key;
    words[at + 1] = value;
  }

  /** Deletes by shifting later keys back into the gap, so the table needs no tombstones. */
  delete(key: number): void {
    const words = this.#words;
    const mask = words.length - 1;
    let gap = probe(words, this.#shift, key);
    if (words[gap] === VACANT) return;
    for (let at = gap + 2 & mask; words[at] !== VACANT; at = at + 2 & mask) {
      if ((at - home(words[at]!, this.#shift) & mask) < (at - gap & mask)) continue;
      words[gap] = words[at]!;
      words[gap + 1] = words[at + 1]!;
      gap = at;
    }
    words[gap] = VACANT;
    if (--this.#size < words.length >> 6 && words.length > 256) this.#rehash(words.length >> 3);
  }

  #rehash(length: number): void {
    const old = this.#words;
    const words = this.#words = new Int32Array(length);
    const shift = this.#shift = Math.clz32((length >> 1) - 1);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === VACANT) continue;
      const to = probe(words, shift, old[from]!);
      words[to] = old[from]!;
      words[to + 1] = old[from + 1]!;
    }
  }
}

/** A key's first slot. Eight consecutive keys share a cache line. */
function home(key: number, shift: number): number {
  return (Math.imul(key >> 3, SPREAD) >>> shift ^ key & 7) << 1;
}

/** Where the key is, or else where it would go. */
function probe(words: Int32Array, shift: number, key: number): number {
  let at = home(key, shift);
  while (words[at] !== key && words[at] !== VACANT) at = at + 2 & words.length - 1;
  return at;
}
