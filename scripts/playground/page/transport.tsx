// Back, forward and play, by button and by key.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

const STEP_MILLISECONDS = 900;

export function Transport({ step, last, line, go }: {
  step: number;
  last: number;
  /** The Python that has just run. */
  line?: string;
  go(step: number): void;
}): JSX.Element {
  const [isPlaying, setIsPlaying] = useState(false);
  const move = (to: number) => {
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
    const onKey = (event: KeyboardEvent) => {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const isTheirs = (event.target as Element).matches("input, select, .picture");
      if (!by || isTheirs || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      move(step + by);
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });
  const toggle = () => {
    if (!isPlaying) go(step >= last ? 0 : step + 1);
    setIsPlaying(!isPlaying);
  };
  // Not `disabled`, which would take the keyboard's place away at either end.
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
        <span>{step} of {last}</span> <code>{line}</code>
      </output>
    </div>
  );
}
