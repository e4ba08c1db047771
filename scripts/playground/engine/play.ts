// Runs a program on both sides, as far as its steps make sense.

import { type PythonProgram, type Scenario, toPython, toScenario } from "@pygc/conformance";
import type { ProfileName } from "@pygc/gc-api";
import { type Frame, framesOf } from "./frames.ts";
import { type Layout, layOut } from "./layout.ts";
import { excessIn, MAKERS, MAX_STEPS } from "./limits.ts";
import { contrast, narrate } from "./narration.ts";
import { both, type Pair } from "./terms.ts";

/** Its index, its JSON (which may be cut short), and the reason. */
const WRONG_STEP = /^step (\d+) (?:.{79}…|(?:"(?:[^"\\]|\\.)*"|[^" ])*): (.*)/s;

/** A scenario that nothing has checked yet. */
export interface Program {
  readonly thresholds?: unknown;
  readonly steps: readonly unknown[];
}

export interface Playback {
  /** Of the steps before the mistake. */
  readonly python: PythonProgram;
  /** Why the next step cannot run. */
  readonly mistake?: string;
  /** A side that has stopped with an error has fewer. */
  readonly frames: Pair<readonly (Frame & { readonly story: readonly string[] })[]>;
  /** For each step, how the sides differ after it. */
  readonly contrasts: readonly (Pair<string> | undefined)[];
  /** The names that the next step can use. */
  readonly variables: readonly string[];
  readonly layout: Layout;
}

export async function play(
  { program, profiles }: { program: Program; profiles: Pair<ProfileName> },
): Promise<Playback> {
  const { scenario, mistake } = withinLimits(soundPartOf(program));
  const frames = both(profiles, (profile) => framesOf(profile, scenario));
  const figures = frames.flat().flatMap(({ figures }) => figures);
  return {
    python: toPython(scenario),
    mistake,
    frames: both(
      frames,
      (side) => side.map((frame, i) => ({ ...frame, story: narrate(frame, side[i - 1]) })),
    ),
    contrasts: frames[0].map((left, i) => frames[1][i] && contrast([left, frames[1][i]])),
    variables: variablesAfter(scenario),
    layout: await layOut(figures),
  };
}

interface Part {
  readonly scenario: Scenario;
  readonly mistake?: string;
}

function withinLimits(part: Part): Part {
  const { steps } = part.scenario;
  const excess = excessIn(steps);
  if (!excess) return part;
  const scenario = { ...part.scenario, steps: steps.slice(0, excess.index) };
  return { scenario, mistake: excess.reason };
}

function soundPartOf(program: Program): Part {
  const upTo = (end: number) =>
    toScenario({ ...program, id: "program", steps: program.steps.slice(0, end) });
  try {
    const scenario = upTo(MAX_STEPS);
    if (program.steps.length <= MAX_STEPS) return { scenario };
    return { scenario, mistake: `the playground runs at most ${MAX_STEPS} steps` };
  } catch (error) {
    const [, step, mistake] = WRONG_STEP.exec((error as Error).message) ?? [];
    if (!step) throw error;
    return { scenario: upTo(Number(step)), mistake };
  }
}

function variablesAfter({ steps }: Scenario): string[] {
  const names = new Set<string>();
  for (const [op, name] of steps) {
    if (op === "del") names.delete(name);
    else if (op === "recover" || MAKERS.includes(op)) names.add(name as string);
  }
  return [...names];
}
