// The picker offers the examples, the differences between the profiles, and the whole suite.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Program } from "../engine/play.ts";
import { counted } from "../engine/shared.ts";
import { SAMPLES } from "../python/samples.ts";
import { LAST_STEP, type ViewProps } from "./state.ts";
import { useJob } from "./use_job.ts";

interface Choice {
  readonly title: string;
  readonly program: Program;
}

const EXAMPLES: readonly Choice[] = Object.entries(SAMPLES)
  .map(([title, source]) => ({ title, program: { source } }));

export function Picker({ catalogue, state, change }: ViewProps): JSX.Element {
  const { result, isBusy } = useJob("differences", state.profiles);
  const differences = isBusy ? [] : result ?? [];
  const suite = useMemo(
    () => catalogue.scenarios.map((each) => ({ title: each.id, program: each })),
    [catalogue],
  );
  const open = (program: Program): void =>
    change({ program: bare(program), step: "source" in program ? LAST_STEP : 0 });
  const current = keyOf(state.program);
  const menu = (label: string, prompt: string, choices: readonly Choice[]): JSX.Element => {
    const chosen = choices.findIndex(({ program }) => keyOf(program) === current);
    return <Menu {...{ label, prompt, choices, chosen, open }} />;
  };
  const count = isBusy ? "Comparing…" : counted(differences.length, "difference");
  return (
    <div class="picker">
      {menu("An example", counted(EXAMPLES.length, "program") + " to edit", EXAMPLES)}
      {menu(
        "A difference",
        count,
        differences.map(({ summary, scenario }) => ({ title: summary, program: scenario })),
      )}
      {menu("A scenario", `${counted(suite.length, "scenario")} of the suite`, suite)}
      {differences.filter(({ scenario }) => keyOf(scenario) === current)
        .map(({ id, summary }) => <p key={id} class="summary">{summary}</p>)}
    </div>
  );
}

function Menu({ label, prompt, choices, chosen, open }: {
  label: string;
  prompt: string;
  choices: readonly Choice[];
  /** This is the index of the first choice that is the open program, or -1. */
  chosen: number;
  open(program: Program): void;
}): JSX.Element {
  // Two choices may have the same program, so the menu remembers which of them was picked.
  const [picked, setPicked] = useState(-1);
  const isSame = chosen >= 0 && choices[picked] &&
    keyOf(choices[picked].program) === keyOf(choices[chosen]!.program);
  return (
    <label>
      <span>{label}</span>
      <select
        value={isSame ? picked : chosen}
        onChange={({ currentTarget: { value } }) => {
          setPicked(Number(value));
          open(choices[Number(value)]!.program);
        }}
      >
        <option value={-1} disabled>{prompt}</option>
        {choices.map(({ title }, i) => <option key={i} value={i}>{title}</option>)}
      </select>
    </label>
  );
}

/** Returns a program without a scenario's id and claim, which do not belong in a link. */
function bare(program: Program): Program {
  return "source" in program ? program : { thresholds: program.thresholds, steps: program.steps };
}

function keyOf(program: Program): string {
  return JSON.stringify(bare(program));
}
