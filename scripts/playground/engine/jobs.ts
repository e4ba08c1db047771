// What the page can ask of the worker.

import { cases, compareProfiles, type Scenario } from "@pygc/conformance";
import { createGc, type ProfileName, profiles } from "@pygc/gc-api";
import { SHAPES } from "../../../packages/gc-api/testing/shapes.ts";
import { pausesOf } from "./pauses.ts";
import { play } from "./play.ts";
import type { Pair, Thresholds } from "./terms.ts";

export interface Catalogue {
  /** Each profile's own thresholds. */
  readonly profiles: Readonly<Record<ProfileName, Thresholds>>;
  readonly scenarios: readonly (Scenario & { readonly claim: string })[];
  readonly shapes: Readonly<Record<string, string>>;
}

export const JOBS = {
  catalogue: (_: null): Catalogue => ({
    profiles: Object.fromEntries(
      profiles.map((name): [string, Thresholds] => [name, createGc(name).get_threshold()]),
    ) as Catalogue["profiles"],
    scenarios: cases.map(({ id, claim, thresholds, steps }) => ({ id, claim, thresholds, steps })),
    shapes: Object.fromEntries(Object.entries(SHAPES).map(([name, { title }]) => [name, title])),
  }),
  differences: ([left, right]: Pair<ProfileName>) => compareProfiles(left, right),
  play,
  pauses: pausesOf,
};

export type Jobs = typeof JOBS;
export type Input<Job extends keyof Jobs> = Parameters<Jobs[Job]>[0];

export interface Question<Job extends keyof Jobs> {
  readonly job: Job;
  readonly input: Input<Job>;
}

export interface Answer<Job extends keyof Jobs> {
  readonly result?: Awaited<ReturnType<Jobs[Job]>>;
  readonly error?: string;
}
