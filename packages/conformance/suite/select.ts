import type { ProfileName } from "@pygc/gc-api";
import { ALL_CASE_IDS } from "../cases/catalogue.ts";
import { cases } from "../cases/mod.ts";
import { InputError } from "../input_error.ts";
import type { AnyCase, Case, Tier } from "./case.ts";

/** Selects cases. An id also selects the ids under it, so `collect` selects `collect.full`. */
export interface Filter {
  /** Ids of cases. */
  readonly cases?: readonly string[];
  /** Ids of claims. */
  readonly claims?: readonly string[];
  /** Selects only this tier. */
  readonly tier?: Tier;
}

/** Throws if the filter selects nothing, because a run of no cases would pass. */
export function selectCases<T extends AnyCase>(
  among: readonly T[],
  profile: ProfileName | undefined,
  filter: Filter = {},
): T[] {
  const named = [...filter.cases ?? [], ...filter.claims ?? []];
  const unknown = named.find((prefix) => !ALL_CASE_IDS.some((id) => isUnder(id, prefix)));
  if (unknown !== undefined) {
    throw new InputError(
      `there is no case or claim ${JSON.stringify(unknown)}. The "list" command shows them`,
    );
  }
  const selected = among.filter((each) =>
    (profile === undefined || each.profiles.includes(profile)) &&
    (filter.tier === undefined || each.tier === filter.tier) &&
    (filter.cases?.some((id) => isUnder(each.id, id)) ?? true) &&
    (filter.claims?.some((id) => isUnder(each.claim, id)) ?? true)
  );
  if (selected.length > 0) return selected;
  if (named.some((prefix) => !among.some(({ id }) => isUnder(id, prefix)))) {
    throw new InputError(
      "the filters match only cases in plain Python, which need a Python to run",
    );
  }
  throw new InputError(`no case${profile ? ` of profile ${profile}` : ""} matches the filters`);
}

/** Selects only scenarios, for a target that cannot run Python. */
export function selectScenarios(profile: ProfileName | undefined, filter?: Filter): Case[] {
  return selectCases(cases, profile, filter);
}

export function isUnder(id: string, prefix: string): boolean {
  return id === prefix || id.startsWith(`${prefix}.`) || id.startsWith(`${prefix}/`);
}
