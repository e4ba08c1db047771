// The program as Python, with each mistake and error beneath its line.

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Playback, Program } from "../engine/play.ts";

export function Listing({ playback, program, profiles, step, go, remove }: {
  playback: Playback;
  program: Program;
  profiles: readonly string[];
  step: number;
  go(step: number): void;
  remove(index: number): void;
}): JSX.Element {
  const { python, mistake, frames, contrasts } = playback;
  const list = useRef<HTMLOListElement>(null);
  const sound = python.steps.length;
  useEffect(() => {
    const lines = list.current!;
    const line = lines.children[step === sound && mistake ? sound : Math.max(0, step - 1)];
    if (!(line instanceof HTMLElement)) return;
    // Not scrollIntoView, which would also move the page away from the heaps.
    const lowest = line.offsetTop + line.offsetHeight - lines.clientHeight;
    lines.scrollTop = Math.min(Math.max(lines.scrollTop, lowest), line.offsetTop);
    if (lines.contains(document.activeElement)) line.querySelector("button")?.focus();
  }, [step, playback]);
  const onKeyDown = (event: KeyboardEvent) => {
    const to = { ArrowUp: step - 1, ArrowDown: step + 1, Home: 0, End: sound }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    go(Math.max(0, Math.min(to, sound)));
  };
  const remover = (index: number) => (
    <button
      type="button"
      class="remove"
      aria-label={`Remove step ${index + 1}`}
      onClick={() => {
        // This button is about to go, and would take the keyboard's place with it.
        list.current!.focus();
        remove(index);
      }}
    >
      ×
    </button>
  );
  const firstDifference = contrasts.findIndex(Boolean);
  const waiting = program.steps.length - sound - 1;

  return (
    <div class="listing">
      <details>
        <summary>
          Imports and set-up
          {Array.isArray(program.thresholds) && `: thresholds (${program.thresholds.join(", ")})`}
        </summary>
        <pre tabIndex={0}>{python.setUp.join("\n")}</pre>
      </details>
      <ol ref={list} tabIndex={-1} onKeyDown={onKeyDown}>
        {python.steps.map((lines, index) => (
          <li key={index} class={index < step ? "done" : ""} aria-current={index === step - 1}>
            <button
              type="button"
              tabIndex={index === Math.max(0, step - 1) ? 0 : -1}
              onClick={() =>
                go(index + 1)}
            >
              <code>{lines.join("\n")}</code>
              {index === firstDifference && <mark>differs</mark>}
            </button>
            {index === step - 1 && remover(index)}
            {frames.map((side, i) =>
              side[index]?.error && (
                <p key={i} class="mistake">On {profiles[i]}: {side[index].error}</p>
              )
            )}
          </li>
        ))}
        {mistake && (
          <li>
            <code class="wrong">{JSON.stringify(program.steps[sound])?.slice(0, 200)}</code>
            {remover(sound)}
            <p role="alert" class="mistake">
              This step cannot run: {mistake}.{waiting > 0 && ` ${waiting} more wait behind it.`}
            </p>
          </li>
        )}
      </ol>
      {program.steps.length === 0 && <p class="quiet">No steps yet. Add some below.</p>}
    </div>
  );
}
