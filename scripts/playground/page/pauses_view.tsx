// This view charts a shape of the pause benchmark on two profiles, at the chosen thresholds.

import type { JSX } from "preact";
import type { Pauses } from "../engine/pauses.ts";
import {
  both,
  counted,
  isIncremental,
  LIVE_OBJECTS,
  type Thresholds,
  TURNOVER,
  withCommas,
} from "../engine/shared.ts";
import { Chart } from "./chart.tsx";
import { THRESHOLD_RANGES, type ViewProps } from "./state.ts";
import { useJob } from "./use_job.ts";

const CHARTS = {
  work: "Pause of each collection, in reads",
  garbage: "Garbage that is waiting, in objects",
} as const;

export function PausesView({ catalogue, state, change }: ViewProps): JSX.Element {
  const { profiles, shape, thresholds: chosen } = state;
  const thresholds = both(profiles, (name, side) => chosen[side] ?? catalogue.profiles[name]);
  const runs = both(
    profiles,
    (profile, side) => useJob("pauses", { profile, shape, thresholds: thresholds[side] }),
  );
  const highest = (key: keyof typeof CHARTS): number =>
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
        new ones replace them piece by piece. A pause is measured in reads: each object or reference
        that a collection looks at is one. Both sides' charts have the same scale.
      </p>
      <div class="sides">
        {runs.map(({ result, error, isBusy }, side) => (
          <article key={side} class="side" aria-label={profiles[side]} aria-busy={isBusy}>
            <h2>{profiles[side]}</h2>
            <Sliders
              values={thresholds[side]!}
              defaults={catalogue.profiles[profiles[side]!]}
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

function Sliders({ values, defaults, set }: {
  values: Thresholds;
  defaults: Thresholds;
  set(values: Thresholds | undefined): void;
}): JSX.Element {
  return (
    <div class="sliders">
      {THRESHOLD_RANGES.map(([least, most], i) => {
        const isIgnored = i === 2 && isIncremental(defaults);
        const slide = (to: number): void => {
          const at = (which: 0 | 1 | 2): number => which === i ? to : values[which];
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
            <span>{isIgnored ? "ignored" : thresholdWithUnit(values[i]!, i, defaults)}</span>
          </label>
        );
      })}
      <button type="button" onClick={() => set(undefined)}>Reset</button>
    </div>
  );
}

function thresholdWithUnit(value: number, index: number, defaults: Thresholds): string {
  if (index === 0) return counted(value, "allocation");
  return isIncremental(defaults) ? `${value} (a divisor)` : counted(value, "collection");
}

function Totals({ work, garbage, collections, totalWork }: Pauses): JSX.Element {
  const figures = {
    "Pauses": counted(collections, "collection"),
    "Longest pause": counted(Math.max(...work), "read"),
    "Total work": counted(totalWork, "read"),
    "Most garbage": counted(Math.max(...garbage), "object"),
  };
  return (
    <dl class="totals">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
