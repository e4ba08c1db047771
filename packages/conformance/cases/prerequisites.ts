/** Something that cases rely on in order to observe their own claims. */
export interface Prerequisite {
  /** Matches the Python of the cases that rely on it. */
  readonly sign: RegExp;
  /** Small cases that fail if it is broken. */
  readonly witnesses: readonly string[];
}

/** The most basic first. A witness relies only on those before its own, so blame has no circle. */
export const PREREQUISITES: readonly Prerequisite[] = [
  { sign: /gc\.collect\(\)/, witnesses: ["collect.full/young", "collect.full/old"] },
];
