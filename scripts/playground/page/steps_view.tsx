// One program, stepped through on both sides.

import type { JSX } from "preact";
import type { Playback } from "../engine/play.ts";
import { withCommas } from "../engine/terms.ts";
import type { ViewProps } from "./address.ts";
import { Builder } from "./builder.tsx";
import { HeapPicture, Legend } from "./heap_picture.tsx";
import { IncrementsNote } from "./increments_note.tsx";
import { Listing } from "./listing.tsx";
import { Picker } from "./picker.tsx";
import { Transport } from "./transport.tsx";
import { useJob } from "./use_job.ts";

export function StepsView(props: ViewProps): JSX.Element {
  const { state: { program, profiles }, change } = props;
  const { result: playback, error, isBusy } = useJob("play", { program, profiles });
  const last = playback?.python.steps.length ?? 0;
  const step = Math.min(props.state.step, last);
  const go = (step: number) => change({ step });
  const add = (next: unknown) => {
    const isLastWrong = !isBusy && playback?.mistake && last === program.steps.length - 1;
    const steps = [...isLastWrong ? program.steps.slice(0, last) : program.steps, next];
    change({ program: { ...program, steps }, step: steps.length });
  };
  const remove = (index: number) =>
    change({ program: { ...program, steps: program.steps.toSpliced(index, 1) }, step: index });

  return (
    <main class="steps" aria-busy={isBusy}>
      <section class="program" aria-label="The program">
        <Picker {...props} />
        {playback && <Listing {...{ playback, program, profiles, step, go, remove }} />}
      </section>
      <section class="stage" aria-label="The two heaps">
        <Transport {...{ step, last, go }} line={playback?.python.steps[step - 1]?.[0]} />
        {isBusy && (
          <p role="status" class="running">Running the program… Choosing another stops it.</p>
        )}
        {error && <p role="alert" class="mistake">This program cannot be shown: {error}</p>}
        {playback && (
          <>
            <FirstDifference {...{ playback, profiles, go }} />
            <div class="sides">
              {profiles.map((profile, side) => (
                <Side key={side} {...{ playback, profile, side, step }} />
              ))}
            </div>
          </>
        )}
        <Legend />
        <IncrementsNote {...props} />
      </section>
      <Builder variables={playback?.variables ?? []} add={add} mistake={playback?.mistake} />
    </main>
  );
}

function FirstDifference({ playback, profiles, go }: {
  playback: Playback;
  profiles: readonly string[];
  go(step: number): void;
}): JSX.Element {
  const index = playback.contrasts.findIndex(Boolean);
  if (index < 0) return <p class="difference none">Both sides do the same throughout.</p>;
  const [left, right] = playback.contrasts[index]!;
  return (
    <p class="difference">
      <button type="button" onClick={() => go(index + 1)}>
        First difference: step {index + 1}
      </button>
      <span>
        <b>{profiles[0]}:</b> {left}. <b>{profiles[1]}:</b> {right}.
      </span>
    </p>
  );
}

function Side({ playback, profile, side, step }: {
  playback: Playback;
  profile: string;
  side: number;
  step: number;
}): JSX.Element {
  const frames = playback.frames[side]!;
  const frame = frames[Math.min(step, frames.length) - 1];
  const story = step > frames.length ? [`stopped at step ${frames.length}`] : frame?.story ?? [];
  const others = frame?.others ?? 0;
  return (
    <article class="side" aria-label={`The heap on ${profile}`}>
      <div class="title">
        <h2>{profile}</h2>
        {[...Map.groupBy(frame?.figures ?? [], ({ area }) => area)].map(([area, { length }]) => (
          <span key={area} data-area={area}>{area}: {length}</span>
        ))}
        {others > 0 && <span>{withCommas(others)} nameless, not drawn</span>}
      </div>
      <HeapPicture figures={frame?.figures ?? []} layout={playback.layout} />
      <ul class="events" aria-label="This step's events" aria-live="polite">
        {story.map((line, i) => <li key={i}>{line}</li>)}
        {story.length === 0 && <li class="quiet">{step === 0 ? "Step or play." : "No events"}</li>}
      </ul>
    </article>
  );
}
