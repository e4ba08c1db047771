const CHUNK_SHIFT = 12;
const CHUNK_MASK = (1 << CHUNK_SHIFT) - 1;

/** A stack of 32-bit integers. It grows by chunks, so no push ever copies the entries. */
export class IntStack {
  /** Lowering it discards the entries above. */
  length = 0;
  readonly #chunks: Int32Array[] = [];

  /** The newest entry. The stack must not be empty. */
  get top(): number {
    return this.at(this.length - 1);
  }

  at(index: number): number {
    return this.#chunks[index >> CHUNK_SHIFT]![index & CHUNK_MASK]!;
  }

  push(value: number): void {
    const chunks = this.#chunks;
    const index = this.length++;
    if (index >> CHUNK_SHIFT === chunks.length) chunks.push(new Int32Array(CHUNK_MASK + 1));
    chunks[index >> CHUNK_SHIFT]![index & CHUNK_MASK] = value;
  }

  /** The stack must not be empty. */
  pop(): number {
    return this.at(--this.length);
  }
}
