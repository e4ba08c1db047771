// Hot files copy what they need into their own constants: V8 folds those, and never imported ones.

/** An object's header is eight 32-bit words. Address 0 is no object: a header with no cells. */
export const HEADER = {
  REFCOUNT: 0,
  /** How many of the references belong to the program or to host objects, and not to cells. */
  PINS: 1,
  /** What an analysis counts in, so that it never disturbs the true count. */
  SCRATCH: 2,
  FLAGS: 3,
  PREVIOUS: 4,
  NEXT: 5,
  /** Where its cells start in the pool, and how many there are. */
  START: 6,
  LENGTH: 7,
  WORDS: 8,
} as const;

/** Two fields of the flag word: the object's space, and the order of its block of cells. */
export const FLAG_FIELDS = { SPACE_BITS: 0xf8, ORDER_SHIFT: 8, ORDER_BITS: 0x1f00 } as const;

/** The one space that the headers themselves know of. */
export const GARBAGE_SPACE = 24;
