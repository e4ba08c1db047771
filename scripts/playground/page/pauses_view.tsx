// A shape of the pause benchmark on both sides, with thresholds to try.

import type { JSX } from "preact";
import type { Pauses } from "../engine/pauses.ts";
import {
  both,
  isIncremental,
  LIVE_OBJECTS,
  type Thresholds,
  TURNOVER,
  withCommas,
} from "../engine/terms.ts";
import { THRESHOLD_RANGES, type ViewProps } from "./address.ts";
import { Chart } from "./chart.tsx";
import { IncrementsNote } from "./increments_note.tsx";
import { useJob } from "./use_job.ts";

const CHARTS = {
  work: "Work per collection: objects and references read",
  garbage: "Garbage that is waiting: objects",
} as const;

export function PausesView(props: ViewProps): JSX.Element {
  const { catalogue, state: { profiles, shape, thresholds: chosen }, change } = props;
  const thresholds = both(profiles, (name, side) => chosen[side] ?? catalogue.profiles[name]);
  const runs = both(
    profiles,
    (profile, side) => useJob("pauses", { profile, shape, thresholds: thresholds[side] }),
  );
  const highest = (key: keyof typeof CHARTS) =>
    Math.max(1, ...runs.flatMap(({ result }) => result?.[key] ?? []));
  return (
    <main class="pauses">
      <label class="shape">
        <span>Shape</span>
        <select value={shape} onChange={(event) => change({ shape: event.currentTarget.value })}>
          {Object.entries(catalogue.shapes).map(([name, title]) => (
            <option key={name} value={name}>{title}</option>
          ))}
        </select>
      </label>
      <p class="note">
        About {withCommas(LIVE_OBJECTS)} objects stay alive, while {withCommas(TURNOVER)}{" "}
        new ones replace them piece by piece. Both sides' charts have the same scale.
      </p>
      <IncrementsNote {...props} />
      <div class="sides">
        {runs.map(({ result, error, isBusy }, side) => (
          <article key={side} class="side" aria-label={profiles[side]} aria-busy={isBusy}>
            <h2>{profiles[side]}</h2>
            <Sliders
              values={thresholds[side]!}
              own={catalogue.profiles[profiles[side]!]}
              set={(to) =>
                change({
                  thresholds: both(chosen, (each, i) =>
                    i === side ? to : each),
                })}
            />
            {error && <p role="alert" class="mistake">{error}</p>}
            {shape === "frozen" && result && !result.canFreeze && (
              <p class="note">This profile has no gc.freeze(), so nothing is frozen here.</p>
            )}
            {result && <Totals {...result} />}
            {result && (["work", "garbage"] as const).map((key) => (
              <Chart
                key={key}
                title={CHARTS[key]}
                kind={key === "work" ? "bars" : "area"}
                times={result.made}
                values={result[key]}
                highest={highest(key)}
              />
            ))}
          </article>
        ))}
      </div>
    </main>
  );
}

function Sliders({ values, own, set }: {
  values: Thresholds;
  own: Thresholds;
  set(values: Thresholds | undefined): void;
}): JSX.Element {
  return (
    <div class="sliders">
      {THRESHOLD_RANGES.map(([least, most], i) => {
        const isIgnored = i === 2 && isIncremental(own);
        const slide = (to: number) => {
          const at = (which: 0 | 1 | 2) => which === i ? to : values[which];
          set([at(0), at(1), at(2)]);
        };
        return (
          <label key={i}>
            <span>threshold{i}</span>
            <input
              type="range"
              min={least}
              max={most}
              step={least || 1}
              value={values[i]}
              disabled={isIgnored}
              onInput={(event) => slide(event.currentTarget.valueAsNumber)}
            />
            <span>{isIgnored ? "ignored" : values[i]}</span>
          </label>
        );
      })}
      <button type="button" onClick={() => set(undefined)}>Reset</button>
    </div>
  );
}

function Totals({ work, garbage, collections, totalWork }: Pauses): JSX.Element {
  const figures = {
    "Collections": collections,
    "Longest pause": Math.max(...work),
    "Total work": totalWork,
    "Most garbage": Math.max(...garbage),
  };
  return (
    <dl class="totals">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{withCommas(value)}</dd>
        </div>
      ))}
    </dl>
  );
}
