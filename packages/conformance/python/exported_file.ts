// The suite as one unittest file with no dependency.

import type { ProfileName } from "@pygc/gc-api";
import { ALL_CLAIMS, namesAbout } from "../cases/catalogue.ts";
import type { AnyCase } from "../suite/case.ts";
import { withWitnesses, witnessesOf } from "../suite/prerequisites.ts";
import { VERSION } from "../version.ts";
import { jobDefinitions } from "./jobs.ts";
import { literal } from "./literal.ts";
import { linesOf } from "./readable/mod.ts";
import { driverSource, unitTestSource } from "./sources.ts";

export interface ExportOptions {
  readonly profile: ProfileName;
  /** Every case of the profile. Those that the selected ones rely on are written too. */
  readonly suite: readonly AnyCase[];
  readonly knownFailures: Iterable<string>;
  readonly refcounting: boolean;
}

export async function exportedFile(
  selected: readonly AnyCase[],
  { profile, suite, knownFailures, refcounting }: ExportOptions,
): Promise<string> {
  const cases = withWitnesses(selected, suite);
  const list = (items: readonly string[]) => `[\n${items.map((it) => `    ${it},\n`).join("")}]`;
  const expectations = cases.map((each) => expectation(each, suite, selected.includes(each)));
  return [
    `# Profile ${profile} of @pygc/conformance ${VERSION}. MIT licence.`,
    "# Run it with: python FILE [--known-failures FILE] [unittest's arguments]",
    await driverSource(),
    "# Cases that are expected to fail. One that passes makes its test fail.",
    `KNOWN_FAILURES = ${list([...knownFailures].map(literal))}`,
    "# False skips the cases that need objects to die by reference count.",
    `REFCOUNTING = ${literal(refcounting)}\n\n`,
    `${jobDefinitions(cases)}CASES = ${list(expectations)}\n`,
    await unitTestSource(),
  ].join("\n");
}

function expectation(each: AnyCase, suite: readonly AnyCase[], isSelected: boolean): string {
  const { text, link } = ALL_CLAIMS.find(({ id }) => id === each.claim)!;
  const { expect, match } = "source" in each ? { expect: [], match: "exact" } : each;
  return literal({
    id: each.id,
    claim: text,
    link,
    is_selected: isSelected,
    needs: each.needs,
    assumes_refcounting: each.assumesRefcounting ?? false,
    assumes_prompt_collection: each.assumesPromptCollection ?? false,
    about: namesAbout(each.claim),
    witnesses: witnessesOf(each, suite).map(({ id }) => id),
    expect,
    match,
    // One string, since Python 2 cannot freeze this file's objects out of the cases' way.
    lines: linesOf(each).map(({ place = "", text }) => `${place}|${text}`).join("\n"),
  });
}
