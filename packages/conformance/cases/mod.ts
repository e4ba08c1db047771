import type { Case, Claim } from "../suite/case.ts";
import { COLLECTING } from "./collecting.ts";
import { DEBUGGING } from "./debugging.ts";
import type { Entry } from "./define.ts";
import { FINALIZING } from "./finalizing.ts";
import { INSPECTING } from "./inspecting.ts";
import { MONITORING } from "./monitoring.ts";
import { SCHEDULING } from "./scheduling.ts";

export const ENTRIES: readonly Entry[] = [
  ...COLLECTING,
  ...SCHEDULING,
  ...INSPECTING,
  ...MONITORING,
  ...DEBUGGING,
  ...FINALIZING,
];

/** Every claim that a scenario checks. */
export const claims: readonly Claim[] = ENTRIES.filter(({ cases }) => cases.length > 0)
  .map(({ claim }) => claim);

/** Every case that is a scenario. */
export const cases: readonly Case[] = ENTRIES.flatMap(({ cases }) => cases);
