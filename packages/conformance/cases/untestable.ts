import { link } from "./define.ts";

/** A statement in the documentation that no case can check. */
export interface Untestable {
  readonly text: string;
  readonly link: string;
  readonly reason: string;
}

function untestable(anchor: string, text: string, reason: string): Untestable {
  return { text, link: link(anchor, [anchor ? "3.12" : "2.2"]), reason };
}

export const UNTESTABLE: readonly Untestable[] = [
  untestable(
    "",
    "A build without the cycle detector raises ImportError.",
    "A case can test only the build that runs it.",
  ),
  untestable(
    "gc.collect",
    "The effect of collect() during a collection is undefined.",
    "The statement promises nothing. collect.nested has what CPython does.",
  ),
  untestable(
    "gc.get_stats",
    "The set of keys may change.",
    "The statement promises nothing. get_stats.keys has what CPython does.",
  ),
  untestable(
    "gc.get_referrers",
    "Extension types without collector support are not found.",
    "A case would need a C extension, and no Python ships one for this purpose.",
  ),
  untestable(
    "gc.get_referrers",
    "Dead cycles may be among the referrers.",
    "The statement allows this but does not require it. get_referrers.uncollected has what CPython does.",
  ),
  untestable(
    "gc.get_referrers",
    "Some referrers may still be under construction.",
    "The statement is a warning, and promises nothing.",
  ),
  untestable(
    "gc.get_referents",
    "Atoms, and whatever else cannot be in a cycle, may be left out.",
    "Either result conforms, so cases ignore atoms.",
  ),
  untestable(
    "gc.freeze",
    "Freezing before fork() lets child processes share more memory.",
    "Memory sharing is up to the operating system. freeze.ignored has what the child's collector does.",
  ),
  untestable(
    "gc.garbage",
    "garbage and callbacks should not be rebound.",
    "The statement is a rule for the program, with no stated effect.",
  ),
  untestable(
    "gc.DEBUG_STATS",
    "The statistics can help in tuning the thresholds.",
    "The statement names no figure and no wording. debug.output has what CPython prints.",
  ),
];
