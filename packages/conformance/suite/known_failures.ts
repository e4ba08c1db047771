// A known-failures file has one case id a line. A `#` starts a comment.

import { cases } from "../cases/mod.ts";
import { InputError } from "../input_error.ts";
import type { Result } from "./judge.ts";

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
    if (!cases.some((each) => each.id === id)) {
      throw new InputError(
        `${place}: there is no case ${JSON.stringify(id.slice(0, 200))}. Write one case id a line`,
      );
    }
    ids.add(id);
  });
  return ids;
}

/** Drops the cases that passed and adds those that failed. Comments and other cases stay. */
export function updateKnownFailures(text: string, results: readonly Result[]): string {
  const idsOf = (...outcomes: string[]) =>
    results.filter(({ outcome }) => outcomes.includes(outcome)).map((result) => result.case);
  const passed = new Set(idsOf("pass"));
  const kept = linesOf(text.trimEnd()).filter((line) => !passed.has(idOn(line)));
  const added = idsOf("fail", "error").filter((id) => !kept.some((line) => idOn(line) === id));
  const header = kept.some((line) => HEADER.test(line.trim()))
    ? []
    : [`# pygc known failures, version ${VERSION}`];
  return [...header, ...text.trim() ? kept : [], ...added, ""].join(
    text.includes("\r\n") ? "\r\n" : "\n",
  );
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

function linesOf(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

function idOn(line: string): string {
  return line.replace(/#.*/, "").trim();
}
