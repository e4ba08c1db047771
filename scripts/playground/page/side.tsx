// A side shows one profile's heap after the current step, that step's events, and the output.

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Picture } from "../engine/layout.ts";
import type { Frame, Run } from "../engine/run.ts";
import { counted } from "../engine/shared.ts";
import { HeapPicture } from "./heap_picture.tsx";

/** Returns the frame after this many steps, or the last frame if the run ended sooner. */
export function frameAt({ frames }: Run, step: number): Frame | undefined {
  return frames[Math.min(step, frames.length) - 1];
}

export function Side({ profile, run, step, picture }: {
  profile: string;
  run: Run;
  step: number;
  picture?: Picture;
}): JSX.Element {
  const { frames } = run;
  const frame = frameAt(run, step);
  const events = step > frames.length
    ? [`the program ended at step ${frames.length}`]
    : frame?.events ?? [];
  const undrawn = frame?.undrawn ?? 0;
  return (
    <article class="side" aria-label={`The heap on ${profile}`}>
      <div class="title">
        <h2>{profile}</h2>
        {undrawn > 0 && <span class="quiet">{counted(undrawn, "more object")}, not drawn</span>}
      </div>
      <div>{picture && <HeapPicture picture={picture} />}</div>
      <section>
        <h3>In this step</h3>
        <ul class="events" aria-live="polite">
          {events.map((line, i) => <li key={i}>{line}</li>)}
          {events.length === 0 && <li class="quiet">no events</li>}
        </ul>
      </section>
      {frames.some(({ output }) => output) && (
        <Output text={frames.slice(0, step).map(({ output }) => output).join("")} />
      )}
    </article>
  );
}

function Output({ text }: { text: string }): JSX.Element {
  const box = useRef<HTMLPreElement>(null);
  useEffect(() => box.current!.scrollTo(0, box.current!.scrollHeight), [text]);
  return (
    <section>
      <h3>Output so far</h3>
      <pre ref={box} class="output">{text}</pre>
    </section>
  );
}
