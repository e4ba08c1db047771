import type { Case, Claim } from "../suite/case.ts";
import { CALLBACKS } from "./callbacks.ts";
import { COLLECTING } from "./collecting.ts";
import { DEBUGGING } from "./debugging.ts";
import type { Entry } from "./define.ts";
import { DYING } from "./dying.ts";
import { FINALIZING } from "./finalizing.ts";
import { FREEZING } from "./freezing.ts";
import { GARBAGE } from "./garbage.ts";
import { INSPECTING } from "./inspecting.ts";
import { MONITORING } from "./monitoring.ts";
import { REFERRING } from "./referring.ts";
import { SCHEDULING } from "./scheduling.ts";
import { TRACKING } from "./tracking.ts";
import { WEAKREFS } from "./weakrefs.ts";

export const ENTRIES: readonly Entry[] = [
  ...COLLECTING,
  ...SCHEDULING,
  ...INSPECTING,
  ...REFERRING,
  ...TRACKING,
  ...MONITORING,
  ...CALLBACKS,
  ...FREEZING,
  ...DEBUGGING,
  ...GARBAGE,
  ...DYING,
  ...FINALIZING,
  ...WEAKREFS,
];

/** Every claim that a scenario checks. */
export const claims: readonly Claim[] = ENTRIES.filter(({ cases }) => cases.length > 0)
  .map(({ claim }) => claim);

/** Every case that is a scenario. */
export const cases: readonly Case[] = ENTRIES.flatMap(({ cases }) => cases);
