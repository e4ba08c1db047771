// This view steps through one program on two profiles.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Playback } from "../engine/play.ts";
import { both, type Pair } from "../engine/shared.ts";
import { Editor } from "./editor.tsx";
import type { Marks } from "./editor_marks.ts";
import { Legend } from "./heap_picture.tsx";
import { Picker } from "./picker.tsx";
import { frameAt, Side } from "./side.tsx";
import { LAST_STEP, type ViewProps } from "./state.ts";
import { Transport } from "./transport.tsx";
import { useJob } from "./use_job.ts";

export function StepsView(props: ViewProps): JSX.Element {
  const { state: { program, profiles }, change } = props;
  const { result: playback, error, isBusy } = useJob("play", { program, profiles });
  const steps = playback?.steps ?? [];
  const step = Math.min(props.state.step, steps.length);
  const current = steps[step - 1];
  const go = (step: number): void => change({ step });
  const pictures = useJob(
    "pictures",
    playback
      ? both(playback.runs, (run) => ({
        areas: run.areas,
        objects: frameAt(run, step)?.objects ?? [],
      }))
      : [],
  );
  const marks = useMemo((): Marks | undefined => {
    if (!playback || isBusy) return undefined;
    const { diagnostics, difference } = playback;
    return { current, diagnostics, difference: difference && steps[difference.index] };
  }, [playback, isBusy, step]);
  const isTyped = "source" in program;
  const failure = error ?? pictures.error;

  return (
    <main class="steps" aria-busy={isBusy || pictures.isBusy}>
      <section class="program">
        <Picker {...props} />
        <Editor
          text={isTyped ? program.source : playback?.text ?? ""}
          isReadOnly={!isTyped}
          marks={marks}
          onEdit={(source) => change({ program: { source }, step: LAST_STEP })}
          onLineClick={(offset) => go(steps.filter(({ from }) => from <= offset).length)}
        />
        <p class="note">
          {isTyped
            ? "Edit the program, and it runs again. It can use classes with __init__ and " +
              "__del__, assignment, literals, append, del, for over a range, weakref.ref, gc " +
              "and print. Automatic collection is on."
            : "A scenario is read-only. Automatic collection is " +
              `${program.thresholds ? "on" : "off"} at its first step, as its set-up shows.`}
        </p>
      </section>
      <section class="stage" aria-label="The two heaps">
        <Transport
          {...{ step, go }}
          last={steps.length}
          line={current && playback!.text.slice(current.from, current.to).split("\n")[0]}
        />
        {isBusy && <p role="status" class="running">The program is running…</p>}
        {failure && <p role="alert" class="mistake">This program cannot be shown: {failure}</p>}
        {playback && (
          <>
            <FirstDifference {...{ playback, profiles, go }} />
            <div class="sides">
              {playback.runs.map((run, side) => (
                <Side
                  key={side}
                  {...{ run, step }}
                  profile={profiles[side]!}
                  picture={pictures.result?.[side]}
                />
              ))}
            </div>
          </>
        )}
        <Legend />
      </section>
    </main>
  );
}

function FirstDifference({ playback: { difference }, profiles, go }: {
  playback: Playback;
  profiles: Pair<string>;
  go(step: number): void;
}): JSX.Element {
  if (!difference) return <p class="difference none">Both profiles do the same at every step.</p>;
  const { index, sides: [left, right] } = difference;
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
