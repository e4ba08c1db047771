/** About what an interpreter takes before it has run anything. Less is not remarked on. */
const BARE_INTERPRETER = 10_000_000;

/** A process's resident size, or the change in it, beside that of its objects. */
export interface Resident {
  /** In bytes. */
  size: number;
  /** The bytes of it that the objects do not account for. */
  unexplained: number;
  /** Whether that is most of it, after allowing for the interpreter itself. */
  isMostlyOutside: boolean;
}

export function residentSize(size: number, ofObjects: number): Resident {
  const { isMostlyOutside } = residentGrowth(size - BARE_INTERPRETER, ofObjects);
  return { ...residentGrowth(size, ofObjects), isMostlyOutside };
}

export function residentGrowth(size: number, ofObjects: number): Resident {
  const unexplained = Math.max(0, size - Math.max(0, ofObjects));
  return {
    size,
    unexplained,
    isMostlyOutside: unexplained > Math.max(ofObjects, BARE_INTERPRETER),
  };
}
