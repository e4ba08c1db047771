// Parses a case that is written in Python. docs/scenarios.md describes the file's header.

import { type ProfileName, profiles } from "@pygc/gc-api";
import type { Capability } from "../adapter.ts";
import { ALL_CLAIMS } from "../cases/catalogue.ts";
import { InputError } from "../input_error.ts";
import type { PythonCase } from "../suite/case.ts";

const FIELDS = ["claim", "profiles", "assumes", "contradiction"];
const ASSUMPTIONS = ["refcounting", "prompt-collection"];

/** A case needs a capability if its source matches the pattern. */
const CAPABILITY_PATTERNS: readonly [Capability, RegExp][] = [
  ["audit", /\baddaudithook\b/],
  ["finalizer", /\b__del__\b/],
  ["legacy-finalizer", /\bwith_tp_del\b/],
  ["refcount", /\bgetrefcount\b/],
  ["shutdown", /\bsubprocess\b/],
  ["stderr", /\bsys\.stderr\b/],
  ["unraisable", /\bunraisablehook\b/],
  ["weakref", /\bweakref\b/],
];

/** Parses the text of the file `CLAIM/NAME.py`, whose id is `CLAIM/NAME`. */
export function parseCaseFile(id: string, text: string): PythonCase {
  try {
    // trimStart() also removes a byte-order mark.
    const [header = "", ...paragraphs] = text.trimStart().replace(/\r\n?/g, "\n").split(/\n *\n/);
    return caseFrom(id, fieldsOf(header), paragraphs.join("\n\n"));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${id}.py: ${error.message}`) : error;
  }
}

function caseFrom(id: string, fields: ReadonlyMap<string, string>, source: string): PythonCase {
  const claim = ALL_CLAIMS.find((each) => each.id === fields.get("claim"));
  if (!claim || !id.startsWith(`${claim.id}/`)) {
    throw new InputError(
      '"# claim:" must give the id of a claim, which is also the folder\'s name',
    );
  }
  const named = profilesIn(fields.get("profiles") ?? "");
  if (named.length === 0 || !named.every((profile) => claim.profiles.includes(profile))) {
    throw new InputError(`"# profiles:" must give some of ${claim.profiles.join(" ")}`);
  }
  const assumptions = wordsOf(fields.get("assumes") ?? "");
  if (!assumptions.every((word) => ASSUMPTIONS.includes(word))) {
    throw new InputError(`"# assumes:" takes ${ASSUMPTIONS.join(" and ")}`);
  }
  return {
    id,
    claim: claim.id,
    tier: claim.tier,
    profiles: named,
    needs: CAPABILITY_PATTERNS.filter(([, word]) => word.test(source)).map(([need]) => need),
    contradiction: fields.get("contradiction"),
    assumesRefcounting: assumptions.includes("refcounting"),
    assumesPromptCollection: assumptions.includes("prompt-collection"),
    source,
  };
}

/** An indented line continues the field before it. */
function fieldsOf(header: string): Map<string, string> {
  const lines = header.replace(/\n# {2,}/g, " ").split("\n");
  return new Map(lines.map((line) => {
    const [, name = "", value = ""] = /^# (\w+): (.*)$/.exec(line) ?? [];
    if (FIELDS.includes(name)) return [name, value.trim()];
    throw new InputError(
      `the header has the line ${JSON.stringify(line)}. It takes ${FIELDS.join(", ")}, ` +
        "and a blank line ends it",
    );
  }));
}

/** Reads a list such as `3.8.. except 3.13 3.14`. */
function profilesIn(text: string): ProfileName[] {
  const [included, excluded = []] = text.split("except").map((part) =>
    wordsOf(part).flatMap(profilesInRange)
  );
  return included!.filter((profile) => !excluded.includes(profile));
}

function profilesInRange(range: string): ProfileName[] {
  const [first, last = first] = range.split("..");
  const [from, to] = [first, last || profiles.at(-1)].map((name) =>
    profiles.indexOf(name as ProfileName)
  );
  if (from! < 0 || to! < from!) throw new InputError(`${range} is no profile or range of them`);
  return profiles.slice(from, to! + 1);
}

function wordsOf(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}
