import assert from "node:assert/strict";
import { cases, claims } from "@pygc/conformance";
import { ALL_CASE_IDS } from "../../packages/conformance/cases/catalogue.ts";
import { inRepository } from "../repository.ts";
import { releasedLines, RELEASES } from "./release.ts";

/** The parameters of each name in a list of exports, by its package and owner. */
function signaturesIn(lines: readonly string[]): Map<string, string[]> {
  const signatures = new Map<string, string[]>();
  let [section, owner] = ["", ""];
  for (const line of lines) {
    const [name = "", parameters] = line.replace(/^the \d+ names/, "the names").split(/[()]/);
    if (line.startsWith("# ")) section = line;
    if (!line.startsWith(" ")) owner = name;
    signatures.set(`${section}: ${owner}: ${name.trim()}`, parameters?.split(", ") ?? []);
  }
  return signatures;
}

/** A name may gain optional parameters, and a required one may become optional. */
function brokenNames(before: readonly string[], after: readonly string[]): string[] {
  const now = signaturesIn(after);
  const isOptional = (parameter: string) => /^\.\.\.|\?$|^$/.test(parameter);
  return [...signaturesIn(before)].filter(([name, old]) => {
    // gc-api exports all of core, so a name may move there.
    const today = now.get(name) ?? now.get(name.replace("@pygc/gc-api", "@pygc/core"));
    return !today || today.length < old.length ||
      today.some((parameter, i) => !isOptional(parameter) && isOptional(old[i] ?? ""));
  }).map(([name]) => name);
}

Deno.test("every export of each release is there, and takes the same arguments", () => {
  const today = Deno.readTextFileSync(inRepository("docs/exports.txt")).split("\n");
  for (const release of RELEASES) {
    assert.deepEqual(brokenNames(releasedLines("exports.txt", release), today), []);
  }
});

Deno.test("a lost member or a new required parameter counts as a break", () => {
  const before = ["# p", "class A", "  get(key)", "class B", "  get(key, fallback?)"];
  const breaks = (...members: string[]) => brokenNames(before, [...before.slice(0, 4), ...members]);
  assert.deepEqual(breaks("  get(key?, fallback?, options?)"), []);
  for (const members of [[], ["  get(key)"], ["  get(key, fallback)"], ["  get(a, b?, c)"]]) {
    assert.deepEqual(breaks(...members), ["# p: class B: get"]);
  }
});

for (const [file, today] of [["claims.txt", claims], ["cases.txt", cases]] as const) {
  Deno.test(`every id in the release's ${file} is still exported`, () => {
    const ids = new Set(today.map(({ id }) => id));
    assert.deepEqual(releasedLines(file).filter((id) => !ids.has(id)), []);
  });
}

Deno.test("every case that ef9d458 added keeps its id", () => {
  const ids = releasedLines("cases.txt", "ef9d458").flatMap((line) => {
    const [claim, ...names] = line.split(" ");
    return names.map((name) => `${claim}/${name}`);
  });
  assert.deepEqual(ids.filter((id) => !ALL_CASE_IDS.includes(id)), []);
});
