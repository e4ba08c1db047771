// The transport moves through the steps, by button and by arrow key.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

const STEP_MILLISECONDS = 900;

export function Transport({ step, last, line, go }: {
  step: number;
  last: number;
  /** This is the first line of the statement that has just run. */
  line?: string;
  go(step: number): void;
}): JSX.Element {
  const [isPlaying, setIsPlaying] = useState(false);
  const move = (to: number): void => {
    setIsPlaying(false);
    go(Math.max(0, Math.min(to, last)));
  };
  useEffect(() => {
    if (!isPlaying) return;
    if (step >= last) return setIsPlaying(false);
    const timer = setTimeout(() => go(step + 1), STEP_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [isPlaying, step, last]);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const usesArrows = (event.target as Element).matches("select, [contenteditable=true]");
      if (!by || usesArrows || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      move(step + by);
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });
  const toggle = (): void => {
    if (!isPlaying) go(step >= last ? 0 : step + 1);
    setIsPlaying(!isPlaying);
  };
  // The buttons use `aria-disabled`, because a `disabled` button would lose the keyboard's focus.
  return (
    <div class="transport">
      <button type="button" aria-disabled={step === 0} onClick={() => move(step - 1)}>
        ← Back
      </button>
      <button type="button" aria-disabled={step === last} onClick={() => move(step + 1)}>
        Step →
      </button>
      <button type="button" class="primary" onClick={toggle}>
        {isPlaying ? "Pause" : "Play"}
      </button>
      <output>
        <span>step {step} of {last}</span> <code>{line}</code>
      </output>
    </div>
  );
}
