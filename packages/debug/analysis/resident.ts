/**
 * The approximate resident size of an idle interpreter. Less unexplained memory is not reported.
 */
const BARE_INTERPRETER = 10_000_000;

/** A process's resident set size (RSS), or the change in it, compared with its objects' size. */
export interface Resident {
  /** The resident size or its change, in bytes. */
  size: number;
  /** The part of `size` that the objects do not account for. */
  unexplained: number;
  /** Whether most of `size` is unexplained, after allowing for the interpreter itself. */
  isMostlyOutside: boolean;
}

export function residentSize(size: number, ofObjects: number): Resident {
  const { isMostlyOutside } = residentGrowth(size - BARE_INTERPRETER, ofObjects);
  return { ...residentGrowth(size, ofObjects), isMostlyOutside };
}

export function residentGrowth(size: number, ofObjects: number): Resident {
  const unexplained = Math.max(0, size - Math.max(0, ofObjects));
  const isMostlyOutside = unexplained > Math.max(ofObjects, BARE_INTERPRETER);
  return { size, unexplained, isMostlyOutside };
}
