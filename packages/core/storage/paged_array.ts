const PAGE_BITS = 8;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/**
 * An array of JS values that grows a page at a time. A plain array grows by copying itself, which
 * at a million items would stall the program for tens of milliseconds.
 */
export class PagedArray<T> {
  readonly #pages: (T | undefined)[][] = [];

  /** `index` must be below a length that {@linkcode reserve} was given. */
  get(index: number): T | undefined {
    return this.#pages[index >> PAGE_BITS]![index & PAGE_MASK];
  }

  set(index: number, value: T | undefined): void {
    this.#pages[index >> PAGE_BITS]![index & PAGE_MASK] = value;
  }

  /** Whether the value is at the index, which may be beyond the end. */
  holds(index: number, value: T): boolean {
    const pages = this.#pages;
    const page = index >>> PAGE_BITS;
    return page < pages.length && pages[page]![index & PAGE_MASK] === value;
  }

  /** Adds pages of `undefined` until `length` items fit. */
  reserve(length: number): void {
    while (this.#pages.length << PAGE_BITS < length) this.#pages.push(EMPTY_PAGE.slice());
  }

  /** Gives back the pages that lie wholly beyond `length`. */
  truncate(length: number): void {
    this.#pages.length = length + PAGE_MASK >> PAGE_BITS;
  }
}

const EMPTY_PAGE: readonly undefined[] = Array.from({ length: PAGE_MASK + 1 });
