import type { Case, Claim } from "../suite/case.ts";
import { COLLECTING } from "./collecting.ts";
import { DEBUGGING } from "./debugging.ts";
import { FINALIZING } from "./finalizing.ts";
import { INSPECTING } from "./inspecting.ts";
import { MONITORING } from "./monitoring.ts";
import { SCHEDULING } from "./scheduling.ts";

const ENTRIES = [
  ...COLLECTING,
  ...SCHEDULING,
  ...INSPECTING,
  ...MONITORING,
  ...DEBUGGING,
  ...FINALIZING,
];

/** Every claim of the suite. */
export const claims: readonly Claim[] = ENTRIES.map(({ claim }) => claim);

/** Every case of the suite. */
export const cases: readonly Case[] = ENTRIES.flatMap(({ cases }) => cases);
