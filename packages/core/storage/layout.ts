// A file with hot loops copies these numbers into constants of its own. V8 folds those into the
// code, which it never does for imported ones.

/** An object's header is eight 32-bit words. The header at address 0 is empty, and is no object. */
export const HEADER = {
  REFCOUNT: 0,
  /** The pins: the references that the program or a hand-written host owns, and no cell stores. */
  PINS: 1,
  /** A copy of the count that a collection may change, like CPython's `gc_refs`. */
  SCRATCH: 2,
  FLAGS: 3,
  PREVIOUS: 4,
  NEXT: 5,
  /** Where the object's cells start in the pool, and how many there are. */
  START: 6,
  LENGTH: 7,
  WORDS: 8,
} as const;

/** Two fields of the flag word: the object's space, and the size class of its block of cells. */
export const FLAG_FIELDS = { SPACE_BITS: 0xf8, ORDER_SHIFT: 8, ORDER_BITS: 0x1f00 } as const;

/** The number of the garbage space is here because the write barrier needs it. */
export const GARBAGE_SPACE = 24;
