// The state holds all that the user has chosen.

import type { ProfileName } from "@pygc/gc-api";
import type { Catalogue } from "../engine/jobs.ts";
import type { Program } from "../engine/play.ts";
import type { Pair, Thresholds } from "../engine/shared.ts";
import { SAMPLES } from "../python/samples.ts";

export interface State {
  readonly view: "steps" | "pauses";
  readonly profiles: Pair<ProfileName>;
  readonly program: Program;
  /** This many steps have run. A number beyond the program's end stands for its last step. */
  readonly step: number;
  readonly shape: string;
  /** A side that has no thresholds here uses its profile's defaults. */
  readonly thresholds: Pair<Thresholds | undefined>;
}

export interface ViewProps {
  readonly catalogue: Catalogue;
  readonly state: State;
  change(part: Partial<State>): void;
}

export const SIDES = ["left", "right"] as const;
/** Each threshold's slider runs between these two values. */
export const THRESHOLD_RANGES = [[100, 20_000], [1, 50], [0, 50]] as const;
/** No program has more steps than this. */
export const LAST_STEP = 1000;

export const OPENING: State = {
  view: "steps",
  profiles: ["3.12", "3.13"],
  program: { source: Object.values(SAMPLES)[0]! },
  step: 10,
  shape: "rings",
  thresholds: [undefined, undefined],
};

/**
 * Returns whether a change gets its own entry in the browser's history. Stepping, sliding and
 * further typing in a program that is already the user's own do not.
 */
export function needsHistoryEntry(before: State, after: State): boolean {
  const keyOf = ({ view, profiles, program, shape }: State): string => {
    const isEdited = "source" in program && !Object.values(SAMPLES).includes(program.source);
    return JSON.stringify([view, profiles, isEdited || program, shape]);
  };
  return keyOf(before) !== keyOf(after);
}
