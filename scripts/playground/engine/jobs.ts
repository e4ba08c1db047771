// These are the jobs that the page can give to a worker.

import { cases, compareProfiles, type Difference, type Scenario } from "@pygc/conformance";
import { createGc, type ProfileName, profiles } from "@pygc/gc-api";
import { SHAPES } from "../../../packages/gc-api/testing/shapes.ts";
import { type HeapToDraw, layOut, type Picture } from "./layout.ts";
import { pausesOf } from "./pauses.ts";
import { play } from "./play.ts";
import type { Pair, Thresholds } from "./shared.ts";

export interface Catalogue {
  /** This gives each profile's default thresholds. */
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
  differences: ([left, right]: Pair<ProfileName>): Difference[] => compareProfiles(left, right),
  play,
  pictures: (heaps: readonly HeapToDraw[]): Promise<Picture[]> => Promise.all(heaps.map(layOut)),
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
