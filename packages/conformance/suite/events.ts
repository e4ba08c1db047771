// Comparing a trace with what a case expects.

import type { Case } from "./case.ts";

/** The events of one step, with the step's index removed. */
export function eventsOf(trace: readonly string[], step: number): string[] {
  const prefix = `${step} `;
  return trace.filter((event) => event.startsWith(prefix)).map((each) => each.slice(prefix.length));
}

/** The events of the trace that the case compares, according to its `match`. */
export function observed({ expect, match }: Case, trace: readonly string[]): string[] {
  const kindOf = (event: string) => event.split(" ", 2).join(" ");
  const kinds = new Set(expect.map(kindOf));
  return trace.filter((event) => match === "exact" || kinds.has(kindOf(event)));
}

export function eventsMatch(patterns: readonly string[], events: readonly string[]): boolean {
  return patterns.length === events.length &&
    patterns.every((each, i) => eventMatches(each, events[i]!));
}

function eventMatches(pattern: string, event: string): boolean {
  const [patterns, words] = [pattern.split(" "), event.split(" ")];
  return patterns.length === words.length &&
    patterns.every((each, i) => wordMatches(each, words[i]!));
}

function wordMatches(pattern: string, word: string): boolean {
  if (pattern === "*" || pattern === word) return true;
  const [range, least, most] = /^(\d*)\.\.(\d*)$/.exec(pattern) ?? [];
  return range !== undefined && /^\d+$/.test(word) && +word >= +least! && +word <= +(most || word);
}
