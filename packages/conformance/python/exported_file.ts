// Writes the suite as a single unittest file with no dependencies.

import type { ProfileName } from "@pygc/gc-api";
import { ALL_CLAIMS, namesUnderTest } from "../cases/catalogue.ts";
import type { AnyCase } from "../suite/case.ts";
import { probesFor, withProbes } from "../suite/prerequisites.ts";
import { VERSION } from "../version.ts";
import { jobDefinitions } from "./jobs.ts";
import { literal } from "./literal.ts";
import { linesOf } from "./readable/mod.ts";
import { driverSource, unitTestSource } from "./sources.ts";

interface ExportOptions {
  readonly profile: ProfileName;
  /** Every case of the profile. The probes of the selected cases are taken from here. */
  readonly suite: readonly AnyCase[];
  readonly knownFailures: Iterable<string>;
  readonly refcounting: boolean;
}

export async function exportedFile(
  selected: readonly AnyCase[],
  { profile, suite, knownFailures, refcounting }: ExportOptions,
): Promise<string> {
  const cases = withProbes(selected, suite);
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
    under_test: namesUnderTest(each.claim),
    probes: probesFor(each, suite).map(({ id }) => id),
    expect,
    match,
    // The lines are one string to keep the heap small. Python 2 has no freeze() to hide them.
    lines: linesOf(each).map(({ place = "", text }) => `${place}|${text}`).join("\n"),
  });
}
