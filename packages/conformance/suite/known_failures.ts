// A known-failures file has one case id a line. A `#` starts a comment.

import { ALL_CASE_IDS } from "../cases/catalogue.ts";
import { InputError } from "../input_error.ts";
import type { Result } from "./result.ts";

/** A file with no header is version 1. */
const VERSION = 1;
const HEADER = /^#\s*pygc known failures, version (\d+)/i;

export function parseKnownFailures(text: string, file: string): Set<string> {
  const ids = new Set<string>();
  linesOf(text).forEach((line, index) => {
    const place = `${file}:${index + 1}`;
    const version = Number(HEADER.exec(line.trim())?.[1]);
    if (version > VERSION) {
      throw new InputError(
        `${place}: the file has version ${version}, and this release reads up to ${VERSION}. Upgrade @pygc/conformance`,
      );
    }
    const id = idOn(line);
    if (id === "") return;
    if (!ALL_CASE_IDS.includes(id)) {
      const advice = isObsolete(id) ? "`run --update` drops it" : "Write one case id a line";
      throw new InputError(
        `${place}: there is no case ${JSON.stringify(id.slice(0, 200))}. ${advice}`,
      );
    }
    ids.add(id);
  });
  return ids;
}

/** Returns the ids of cases that no longer exist, and the text without their lines. */
export function dropObsoleteIds(text: string): { obsolete: string[]; text: string } {
  const lines = linesOf(text);
  return {
    obsolete: lines.map(idOn).filter(isObsolete),
    text: lines.filter((line) => !isObsolete(idOn(line))).join(lineEndingOf(text)),
  };
}

/** Drops the cases that passed and adds those that failed. Comments and other cases stay. */
export function updateKnownFailures(text: string, results: readonly Result[]): string {
  const idsOf = (...outcomes: string[]) =>
    results.filter(({ outcome }) => outcomes.includes(outcome)).map((result) => result.case);
  const passed = new Set(idsOf("pass"));
  const kept = linesOf(text.trimEnd()).filter((line) => !passed.has(idOn(line)));
  const added = idsOf("fail", "blocked", "error").filter((id) =>
    !kept.some((line) => idOn(line) === id)
  );
  const header = kept.some((line) => HEADER.test(line.trim()))
    ? []
    : [`# pygc known failures, version ${VERSION}`];
  return [...header, ...text.trim() ? kept : [], ...added, ""].join(lineEndingOf(text));
}

export function withKnownFailures(result: Result, known: ReadonlySet<string>): Result {
  if (!known.has(result.case) || result.outcome === "skip") return result;
  if (result.outcome !== "pass") return { ...result, outcome: "known-failure" };
  return {
    ...result,
    outcome: "unexpected-pass",
    reason: "it passes now: take it off the known failures",
  };
}

/**
 * Only text in the form of an id can be obsolete. Any other text suggests that the user named the
 * wrong file, which `--update` must not rewrite.
 */
function isObsolete(id: string): boolean {
  return /^[\w.-]+\/[\w.-]+$/.test(id) && !ALL_CASE_IDS.includes(id);
}

function lineEndingOf(text: string): string {
  return text.includes("\r\n") ? "\r\n" : "\n";
}

function linesOf(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

function idOn(line: string): string {
  return line.replace(/#.*/, "").trim();
}
