// Helpers for writing claims and cases. They return plain data.

import { type ProfileName, profiles } from "@pygc/gc-api";
import { capabilitiesOf } from "../scenario/capabilities.ts";
import type { Finalizer, Step } from "../scenario/scenario.ts";
import type { Case, Claim, Tier } from "../suite/case.ts";

export type Profiles = readonly ProfileName[];

export const ALL: Profiles = profiles;
export const PYTHON_2: Profiles = ["2.2", "2.7"];
export const INCREMENTAL: Profiles = ["3.13", "3.14"];
export const PYTHON_3 = since("3.8");

export function since(first: ProfileName): Profiles {
  return profiles.slice(profiles.indexOf(first));
}

export function between(first: ProfileName, last: ProfileName): Profiles {
  return profiles.slice(profiles.indexOf(first), profiles.indexOf(last) + 1);
}

export function generational(among: Profiles): Profiles {
  return among.filter((name) => !INCREMENTAL.includes(name));
}

/** Leaves out profile 3.14, for a case that needs every increment to collect something. */
export function except314(among: Profiles): Pick<CaseSpec, "profiles" | "contradiction"> {
  return {
    profiles: among.filter((name) => name !== "3.14"),
    contradiction:
      "CPython 3.14.2 spends some increments on marking, and then collects and counts nothing.",
  };
}

/** Steps, each followed by the events that it must produce. */
export type Script = readonly (Step | string)[];

type DerivedField = "id" | "claim" | "tier" | "needs" | "steps" | "expect";

/** `match` defaults to `listed` in the documented tier, and to `exact` in the cpython tier. */
interface CaseSpec extends Partial<Omit<Case, DerivedField>> {
  readonly script: Script;
}

interface ClaimSpec {
  readonly text: string;
  /** The anchor on the documentation page, such as `gc.collect`. */
  readonly anchor: string;
  readonly profiles: Profiles;
  /** The release whose documentation makes the claim, if `link` would choose another. */
  readonly release?: string;
  /** The `gc` names under test. The default is the name in the anchor. */
  readonly about?: readonly string[];
}

export interface Entry {
  readonly claim: Claim;
  readonly about: readonly string[];
  readonly cases: readonly Case[];
}

type CaseSpecs = Readonly<Record<string, CaseSpec | Script>>;

export function documented(id: string, statement: ClaimSpec, specs: CaseSpecs): Entry {
  return entry("documented", id, statement, specs);
}

export function cpython(id: string, statement: ClaimSpec, specs: CaseSpecs): Entry {
  return entry("cpython", id, statement, specs);
}

/** The current 3.13 and 3.14 pages no longer describe increments, so links name a release. */
const INCREMENTAL_RELEASE = "3.14.0";

/** Links to the 3.12 documentation if 3.12 is among the profiles, or else to the oldest's. */
export function link(anchor: string, among: Profiles, release?: string): string {
  const edition = among.includes("3.12") ? "3.12" : among[0]!.replace("-generational", "");
  if (edition === "2.2") return "https://docs.python.org/release/2.2/lib/module-gc.html";
  if (among.every((name) => INCREMENTAL.includes(name))) release ??= INCREMENTAL_RELEASE;
  if (release) return `https://docs.python.org/release/${release}/library/gc.html#${anchor}`;
  return `https://docs.python.org/${edition}/library/gc.html#${anchor}`;
}

function entry(
  tier: Tier,
  id: string,
  { text, anchor, profiles, release, about }: ClaimSpec,
  specs: CaseSpecs,
): Entry {
  const cases = Object.entries(specs).map(([name, spec]): Case => {
    const { script, ...rest } = "script" in spec ? spec : { script: spec };
    const steps: Step[] = [];
    const expect: string[] = [];
    for (const item of script) {
      if (typeof item === "string") expect.push(`${steps.length - 1} ${item}`);
      else steps.push(item);
    }
    const scenario = { id: `${id}/${name}`, steps };
    const match = tier === "documented" ? "listed" : "exact";
    return {
      ...scenario,
      claim: id,
      tier,
      profiles,
      needs: capabilitiesOf(scenario),
      expect,
      match,
      ...rest,
    };
  });
  return {
    claim: { id, text, link: link(anchor, profiles, release), tier, profiles },
    about: about ?? (anchor.startsWith("gc.") ? [anchor.slice("gc.".length)] : []),
    cases,
  };
}

/** An object that holds itself. */
export function cycle(name: string, finalizer: Finalizer | null = null): Step[] {
  return [["object", name, finalizer], ["store", name, 0, name]];
}

export function deadCycle(name: string, finalizer: Finalizer | null = null): Step[] {
  return [...cycle(name, finalizer), ["del", name]];
}

/** A cycle with a weakref to it, for {@linkcode isAlive} and {@linkcode isFreed}. */
export function watchedCycle(name: string): Step[] {
  return [...cycle(name), ["weakref", `${name}_ref`, name, false]];
}

/** Like {@linkcode watchedCycle}, but the cycle passes through `count` more objects. */
export function watchedRing(name: string, count: number): Step[] {
  return [["object", name, null], ["ring", name, count], ["weakref", `${name}_ref`, name, false]];
}

export function deadWatchedCycle(name: string): Step[] {
  return [...watchedCycle(name), ["del", name]];
}

export function isAlive(name: string): Script {
  return [["deref", `${name}_ref`], `deref ${name}`];
}

export function isFreed(name: string): Script {
  return [["deref", `${name}_ref`], "deref none"];
}
