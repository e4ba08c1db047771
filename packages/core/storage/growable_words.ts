// Typed arrays that grow without being copied. Copying 32 MB would stall the program for 90 ms.
//
// A large array lives in a `WebAssembly.Memory`, which the engine grows in place. No WebAssembly
// code is compiled, so a strict content security policy allows it. A resizable `ArrayBuffer` would
// be the obvious choice, but V8 takes three times as long to index one.

/** A smaller array is copied in about a millisecond, and a memory reserves much address space. */
const MIN_MEMORY_BYTES = 2 ** 20;
const PAGE_BYTES = 2 ** 16;

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

const { WebAssembly } = globalThis as {
  WebAssembly?: { Memory: new (limits: { initial: number }) => Memory };
};

/** The owner of one `Int32Array`, which it replaces with a longer or a shorter one. */
export class GrowableWords {
  #memory: Memory | undefined = undefined;

  /**
   * Gives an array of at least `length` words that starts with the first `used` of `words`. The
   * old array must not be used again. Shrinking always copies, since a memory cannot shrink.
   */
  resize(words: Int32Array, used: number, length: number): Int32Array {
    const pages = Math.ceil(4 * length / PAGE_BYTES);
    if (length > words.length && this.#grow(pages)) return new Int32Array(this.#memory!.buffer);
    const memory = 4 * length < MIN_MEMORY_BYTES ? undefined : newMemory(pages);
    const resized = memory ? new Int32Array(memory.buffer) : new Int32Array(length);
    resized.set(words.subarray(0, used));
    this.#memory = memory;
    return resized;
  }

  #grow(pages: number): boolean {
    try {
      return this.#memory?.grow(pages - this.#memory.buffer.byteLength / PAGE_BYTES) !== undefined;
    } catch {
      return false;
    }
  }
}

/** Nothing where WebAssembly is turned off, or address space is limited. Then growing copies. */
function newMemory(pages: number): Memory | undefined {
  try {
    return WebAssembly && new WebAssembly.Memory({ initial: pages });
  } catch {
    return undefined;
  }
}
