// This module runs a program on both profiles, and gathers all that the page shows of it.

import type { ProfileName } from "@pygc/gc-api";
import { parse } from "../python/parse.ts";
import type { Diagnostic, Span } from "../python/syntax.ts";
import { type Difference, firstDifference } from "./difference.ts";
import { narrate } from "./narration.ts";
import type { Run } from "./run.ts";
import { listScenario, type UncheckedScenario } from "./scenario_listing.ts";
import { recordScenario } from "./scenario_run.ts";
import { both, type Pair } from "./shared.ts";
import { recordTyped } from "./typed_run.ts";

/** A program is either Python that the user can edit, or a scenario of the conformance suite. */
export type Program = { readonly source: string } | UncheckedScenario;

export interface Playback {
  /** The text is the typed source, or the scenario written as Python. */
  readonly text: string;
  /** Each step that ran on either profile has a span in the text. */
  readonly steps: readonly Span[];
  readonly diagnostics: readonly Diagnostic[];
  /** The events of these runs also tell which objects were freed or moved. */
  readonly runs: Pair<Run>;
  readonly difference?: Difference;
}

export function play(
  { program, profiles }: { program: Program; profiles: Pair<ProfileName> },
): Playback {
  const { text, spans, diagnostics, record } = prepare(program);
  const runs = both(profiles, record);
  return {
    text,
    steps: spans.slice(0, Math.max(...runs.map(({ frames }) => frames.length))),
    diagnostics: [...diagnostics, ...diagnosticsOf(runs, profiles)],
    runs: both(runs, (run) => ({
      ...run,
      frames: run.frames.map((frame, i) => ({
        ...frame,
        events: narrate(frame, run.frames[i - 1]),
      })),
    })),
    difference: firstDifference(runs),
  };
}

function prepare(program: Program): {
  text: string;
  spans: readonly Span[];
  diagnostics: readonly Diagnostic[];
  record(profile: ProfileName): Run;
} {
  if ("source" in program) {
    const { statements, diagnostics } = parse(program.source);
    return {
      text: program.source,
      spans: statements.map(({ from, to }) => ({ from, to })),
      diagnostics,
      record: (profile) => recordTyped(profile, program.source, statements),
    };
  }
  const listing = listScenario(program);
  return {
    ...listing,
    record: (profile) => recordScenario(profile, listing.scenario, listing.spans),
  };
}

/** A diagnostic that only one of the runs has is prefixed with that run's profile. */
function diagnosticsOf(runs: Pair<Run>, profiles: Pair<ProfileName>): Diagnostic[] {
  return both(runs, ({ diagnostics }, side) =>
    diagnostics.flatMap((each) => {
      const isShared = runs[1 - side]!.diagnostics
        .some(({ from, message }) => from === each.from && message === each.message);
      if (isShared) return side === 0 ? [each] : [];
      return [{ ...each, message: `On ${profiles[side]}: ${each.message}` }];
    })).flat();
}
