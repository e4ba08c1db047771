// The page shows one of two views, and keeps its address in step with its state.

import { type JSX, render } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Catalogue } from "../engine/jobs.ts";
import { addressOf, parseAddress } from "./address.ts";
import { PausesView } from "./pauses_view.tsx";
import { ProfileChoice } from "./profile_choice.tsx";
import { needsHistoryEntry, type State } from "./state.ts";
import { StepsView } from "./steps_view.tsx";
import { useJob } from "./use_job.ts";

const VIEWS = { steps: "Step through", pauses: "Pauses" } as const;
/** Browsers limit how often a page may rewrite its address. */
const ADDRESS_MILLISECONDS = 100;

function Loader(): JSX.Element {
  const { result, error } = useJob("catalogue", null);
  return result ? <Playground catalogue={result} /> : <p role="status">{error ?? "Starting…"}</p>;
}

function Playground({ catalogue }: { catalogue: Catalogue }): JSX.Element {
  const [{ state, warnings }, setPage] = useState(() => parseAddress(location.hash, catalogue));
  const [hasChanged, setHasChanged] = useState(false);
  const change = (part: Partial<State>): void => {
    setPage(({ state }) => ({ state: { ...state, ...part }, warnings: [] }));
    setHasChanged(true);
  };
  useEffect(() => {
    const follow = (): void => {
      setPage(parseAddress(location.hash, catalogue));
      setHasChanged(false);
    };
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  useEffect(() => {
    if (!hasChanged) return;
    const write = (): void => {
      const isNewEntry = needsHistoryEntry(parseAddress(location.hash, catalogue).state, state);
      history[isNewEntry ? "pushState" : "replaceState"](null, "", addressOf(state));
    };
    const timer = setTimeout(write, ADDRESS_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [state, hasChanged]);

  const props = { catalogue, state, change };
  return (
    <>
      <header>
        <h1>pygc playground</h1>
        <p>
          Type a little Python, and watch two versions of its garbage collector handle the same
          objects, step by step.
        </p>
        <nav aria-label="Views">
          {(["steps", "pauses"] as const).map((view) => (
            <button
              key={view}
              type="button"
              aria-pressed={state.view === view}
              onClick={() => change({ view })}
            >
              {VIEWS[view]}
            </button>
          ))}
        </nav>
      </header>
      <ProfileChoice {...props} />
      {warnings.map((text) => <p key={text} role="alert" class="mistake">{text}</p>)}
      {state.view === "steps" ? <StepsView {...props} /> : <PausesView {...props} />}
    </>
  );
}

render(<Loader />, document.body);
