// How cases in plain Python are written down. docs/scenarios.md has the rules for them.

import type { Capability } from "../../adapter.ts";
import type { PythonCase } from "../../suite/case.ts";
import type { Profiles } from "../define.ts";
import { ENTRIES } from "../mod.ts";

interface Draft {
  /** By default its claim's. */
  readonly profiles?: Profiles;
  readonly contradiction?: string;
  readonly assumesRefcounting?: true;
  readonly source: string;
}

/** What a program needs, by the words in it. */
const SIGNS: readonly [Capability, RegExp][] = [
  ["audit", /\baddaudithook\b/],
  ["finalizer", /\b__del__\b/],
  ["legacy-finalizer", /\bwith_tp_del\b/],
  ["refcount", /\bgetrefcount\b/],
  ["shutdown", /\bsubprocess\b/],
  ["stderr", /\bsys\.stderr\b/],
  ["unraisable", /\bunraisablehook\b/],
  ["weakref", /\bweakref\b/],
];

/** Python as it is typed, backslashes too, less the indentation of its first line. */
export function python({ raw }: TemplateStringsArray, ...parts: string[]): string {
  const indent = /^\n( *)/.exec(raw[0]!)![1]!;
  const dedented = raw.map((text) => text.replaceAll(`\n${indent}`, "\n"));
  return String.raw({ raw: dedented }, ...parts).trim();
}

/** More cases for a claim. Each starts with `import gc`, which is not typed. */
export function inPython(
  claim: string,
  drafts: Readonly<Record<string, Draft | string>>,
): PythonCase[] {
  const { tier, profiles } = ENTRIES.find((entry) => entry.claim.id === claim)!.claim;
  return Object.entries(drafts).map(([name, draft]) => {
    const { source, ...rest }: Draft = typeof draft === "string" ? { source: draft } : draft;
    return {
      id: `${claim}/${name}`,
      claim,
      tier,
      ...rest,
      // No 2.2 is at hand to prove a program on.
      profiles: (rest.profiles ?? profiles).filter((each) => each !== "2.2"),
      needs: SIGNS.filter(([, sign]) => sign.test(source)).map(([need]) => need),
      source: `import gc\n${source}\n`,
    };
  });
}
