// Where a program comes from: a difference, the suite, or nothing.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Program } from "../engine/play.ts";
import { OPENING, type ViewProps } from "./address.ts";
import { useJob } from "./use_job.ts";

interface Choice {
  readonly title: string;
  readonly program: Program;
}

export function Picker({ catalogue, state, change }: ViewProps): JSX.Element {
  const { result, isBusy } = useJob("differences", state.profiles);
  const differences = isBusy ? [] : result ?? [];
  const suite = useMemo(
    () => catalogue.scenarios.map((each) => ({ title: each.id, program: each })),
    [catalogue],
  );
  const open = ({ thresholds, steps }: Program) =>
    change({ program: { thresholds, steps }, step: 0 });
  const current = keyOf(state.program);
  const menu = (label: string, prompt: string, choices: readonly Choice[]) => {
    const chosen = choices.findIndex(({ program }) =>
      program.steps.length === state.program.steps.length && keyOf(program) === current
    );
    return <Menu {...{ label, prompt, choices, chosen, open }} />;
  };
  const count = isBusy ? "Comparing…" : `${differences.length || "None"} to choose from`;
  return (
    <div class="picker">
      {menu(
        "A difference",
        count,
        differences.map(({ summary, scenario }) => ({ title: summary, program: scenario })),
      )}
      {menu("A scenario", `${suite.length} in the suite`, suite)}
      <div class="buttons">
        <button type="button" onClick={() => open({ steps: [] })}>Start empty</button>
        <button type="button" onClick={() => open(OPENING.program)}>First example</button>
      </div>
      {differences.filter(({ scenario }) => keyOf(scenario) === current)
        .map(({ id, summary }) => <p key={id} class="summary">{summary}</p>)}
    </div>
  );
}

function Menu({ label, prompt, choices, chosen, open }: {
  label: string;
  prompt: string;
  choices: readonly Choice[];
  /** The first that is the present program, or -1. */
  chosen: number;
  open(program: Program): void;
}): JSX.Element {
  // Two choices may be one program, and the arrow keys must get past the first.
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

function keyOf({ thresholds, steps }: Program): string {
  return JSON.stringify([thresholds, steps]);
}
