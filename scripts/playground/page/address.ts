// The page's state, and how the address holds it. What comes from a link may be anything.

import type { ProfileName } from "@pygc/gc-api";
import type { Catalogue } from "../engine/jobs.ts";
import type { Program } from "../engine/play.ts";
import { both, type Pair, type Thresholds } from "../engine/terms.ts";

export interface State {
  readonly view: "steps" | "pauses";
  readonly profiles: Pair<ProfileName>;
  readonly program: Program;
  /** How many of its steps have run. */
  readonly step: number;
  readonly shape: string;
  /** Those of the profile, where there are none. */
  readonly thresholds: Pair<Thresholds | undefined>;
}

export interface ViewProps {
  readonly catalogue: Catalogue;
  readonly state: State;
  change(part: Partial<State>): void;
}

export const SIDES = ["left", "right"] as const;
/** The least and the most of each threshold. */
export const THRESHOLD_RANGES = [[100, 20_000], [1, 50], [0, 50]] as const;

const MAX_QUOTED = 60;
const PROGRAM_NEEDS = "It may be cut short: it must be JSON with a list of steps, and " +
  "three integers if it has thresholds. The first example is shown instead.";

export const OPENING: State = {
  view: "steps",
  profiles: ["3.12", "3.13"],
  program: {
    steps: [
      ["object", "a", "log"],
      ["object", "b", "log"],
      ["store", "a", 0, "b"],
      ["store", "b", 0, "a"],
      ["weakref", "w", "a", true],
      ["collect", 0],
      ["list", "c"],
      ["store", "c", 0, "c"],
      ["del", "a"],
      ["del", "b"],
      ["collect", 1],
      ["collect", null],
    ],
  },
  step: 6,
  shape: "rings",
  thresholds: [undefined, undefined],
};

export function addressOf({ view, profiles, program, step, shape, thresholds }: State): string {
  const fields = new URLSearchParams({ view, left: profiles[0], right: profiles[1] });
  fields.set("step", `${step}`);
  fields.set("shape", shape);
  both(thresholds, (each, side) => each && fields.set(`${SIDES[side]}-thresholds`, each.join("_")));
  fields.set("program", JSON.stringify(program));
  return `#${fields}`;
}

/** Whether Back should return from one to the other: stepping and sliding do not count. */
export function arePagesApart(...states: Pair<State>): boolean {
  const [first, second] = both(
    states,
    ({ view, profiles, program, shape }) => JSON.stringify([view, profiles, program, shape]),
  );
  return first !== second;
}

/** What cannot be read stays as the page opens, and is complained of. */
export function stateIn(
  address: string,
  catalogue: Pick<Catalogue, "profiles" | "shapes">,
): { state: State; complaints: string[] } {
  const fields = new URLSearchParams(address.replace(/^#/, ""));
  const complaints: string[] = [];
  const read = <T>(name: string, usual: T, parse: (text: string) => T | false): T => {
    const text = fields.get(name);
    const value = text === null ? usual : parse(text);
    if (value !== false) return value;
    const start = text!.length > MAX_QUOTED ? `${text!.slice(0, MAX_QUOTED)}…` : text;
    const needs = name === "program" ? ` ${PROGRAM_NEEDS}` : "";
    complaints.push(`The link's ${name} cannot be read: “${start}”.${needs}`);
    return usual;
  };
  const keyOf = <Key extends string>(table: Record<Key, unknown>) => (text: string) =>
    Object.hasOwn(table, text) && text as Key;
  const program = read("program", OPENING.program, parseProgram);
  const usualStep = program === OPENING.program ? OPENING.step : program.steps.length;
  const state: State = {
    view: read("view", OPENING.view, keyOf({ steps: 0, pauses: 0 })),
    profiles: both(SIDES, (name, i) => read(name, OPENING.profiles[i], keyOf(catalogue.profiles))),
    program,
    step: read("step", usualStep, (text) => /^\d{1,6}$/.test(text) && Number(text)),
    shape: read("shape", OPENING.shape, keyOf(catalogue.shapes)),
    thresholds: both(
      SIDES,
      (name) => read<Thresholds | undefined>(`${name}-thresholds`, undefined, parseThresholds),
    ),
  };
  return { state, complaints };
}

/** The worker checks the steps. */
function parseProgram(text: string): Program | false {
  try {
    // Also refuses what is nested too deeply to be written again.
    const { thresholds, steps } = JSON.parse(text, (_, value) => value);
    const areThresholdsSound = thresholds === undefined ||
      Array.isArray(thresholds) && thresholds.length === 3 &&
        thresholds.every((each) => each === (each | 0));
    return Array.isArray(steps) && areThresholdsSound && { thresholds, steps };
  } catch {
    return false;
  }
}

function parseThresholds(text: string): Thresholds | false {
  const [first, second, third] = /^\d+_\d+_\d+$/.test(text) ? text.split("_").map(Number) : [];
  const values = [first!, second!, third!] as const;
  return THRESHOLD_RANGES.every(([least, most], i) => values[i]! >= least && values[i]! <= most) &&
    values;
}
