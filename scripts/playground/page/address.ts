// The page's address holds its state. An address may come from anyone, so each field is checked.
//
// Version 1 has no `v` field, and holds a scenario as JSON in `program`. Version 2 holds typed
// Python in `code`, with a checksum in `check`, since code that is cut short may still be valid.

import type { Catalogue } from "../engine/jobs.ts";
import type { Program } from "../engine/play.ts";
import { both, type Thresholds, truncate } from "../engine/shared.ts";
import { LAST_STEP, OPENING, SIDES, type State, THRESHOLD_RANGES } from "./state.ts";

const VERSION = 2;
const MAX_QUOTED = 60;
const FALLBACK = "The first example is shown instead.";
const DAMAGED = `The program in this link is damaged, or the link was cut short. ${FALLBACK}`;

export interface ParsedAddress {
  readonly state: State;
  /** Each warning tells the user of a part of the address that could not be read. */
  readonly warnings: readonly string[];
}

export function addressOf({ view, profiles, program, step, shape, thresholds }: State): string {
  const fields = new URLSearchParams("source" in program ? { v: `${VERSION}` } : {});
  fields.set("view", view);
  both(profiles, (each, side) => fields.set(SIDES[side], each));
  fields.set("step", `${step}`);
  fields.set("shape", shape);
  both(thresholds, (each, side) => each && fields.set(`${SIDES[side]}-thresholds`, each.join("_")));
  if ("source" in program) {
    fields.set("code", program.source);
    fields.set("check", checksumOf(program.source));
  } else fields.set("program", JSON.stringify(program));
  return `#${fields}`;
}

/** A field that is missing or cannot be read keeps the value that the page opens with. */
export function parseAddress(
  address: string,
  catalogue: Pick<Catalogue, "profiles" | "shapes">,
): ParsedAddress {
  const fields = new URLSearchParams(address.replace(/^#/, ""));
  const version = Number(fields.get("v") ?? 1);
  if (version > VERSION) {
    const warning = `This link is from a newer playground: its format is version ${version}, ` +
      `and this page reads up to version ${VERSION}. ${FALLBACK}`;
    return { state: OPENING, warnings: [warning] };
  }
  const linked = programIn(fields, version);
  const warnings = linked === false ? [DAMAGED] : [];
  const read = <T>(name: string, usual: T, parse: (text: string) => T | false): T => {
    const text = fields.get(name);
    const value = text === null ? usual : parse(text);
    if (value !== false) return value;
    warnings.push(`The link's ${name} cannot be read: “${truncate(text!, MAX_QUOTED)}”.`);
    return usual;
  };
  const keyOf = <Key extends string>(table: Record<Key, unknown>) => (text: string): Key | false =>
    Object.hasOwn(table, text) && text as Key;
  const usualStep = linked ? LAST_STEP : OPENING.step;
  const state: State = {
    view: read("view", OPENING.view, keyOf({ steps: 0, pauses: 0 })),
    profiles: both(SIDES, (name, i) => read(name, OPENING.profiles[i], keyOf(catalogue.profiles))),
    program: linked || OPENING.program,
    step: read("step", usualStep, (text) => /^\d{1,6}$/.test(text) && Number(text)),
    shape: read("shape", OPENING.shape, keyOf(catalogue.shapes)),
    thresholds: both(
      SIDES,
      (name) => read<Thresholds | undefined>(`${name}-thresholds`, undefined, parseThresholds),
    ),
  };
  return { state, warnings };
}

/** Returns `undefined` if the address has no program, and `false` if its program is damaged. */
function programIn(fields: URLSearchParams, version: number): Program | false | undefined {
  const [source, scenario] = [fields.get("code"), fields.get("program")];
  if (version === 1 && source === null) {
    return scenario === null ? undefined : parseScenario(scenario);
  }
  const isIntact = version === 2 && source !== null && fields.get("check") === checksumOf(source);
  // The editor breaks lines with \n alone, and spans must agree with its text.
  return isIntact && { source: source.replace(/\r\n?/g, "\n") };
}

/** Checks the outline of a scenario. The worker checks its steps. */
function parseScenario(text: string): Program | false {
  try {
    // With a reviver, JSON.parse refuses what is nested too deeply for JSON.stringify.
    const { thresholds, steps } = JSON.parse(text, (_, value) => value);
    const areThresholdsValid = thresholds === undefined ||
      Array.isArray(thresholds) && thresholds.length === 3 &&
        thresholds.every((each) => each === (each | 0));
    return Array.isArray(steps) && areThresholdsValid && { thresholds, steps };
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

/** Returns the 32-bit FNV-1a hash of the text's UTF-8, in hexadecimal. */
function checksumOf(text: string): string {
  const hash = new TextEncoder().encode(text)
    .reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5);
  return (hash >>> 0).toString(16);
}
