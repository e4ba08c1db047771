import { type JSX, render } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ProfileName } from "@pygc/gc-api";
import type { Catalogue } from "../engine/jobs.ts";
import { both } from "../engine/terms.ts";
import { addressOf, arePagesApart, SIDES, type State, stateIn, type ViewProps } from "./address.ts";
import { PausesView } from "./pauses_view.tsx";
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
  const [{ state, complaints }, setPage] = useState(() => stateIn(location.hash, catalogue));
  const [hasChanged, setHasChanged] = useState(false);
  const change = (part: Partial<State>) => {
    setPage(({ state }) => ({ state: { ...state, ...part }, complaints: [] }));
    setHasChanged(true);
  };
  useEffect(() => {
    const follow = () => {
      setPage(stateIn(location.hash, catalogue));
      setHasChanged(false);
    };
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  useEffect(() => {
    if (!hasChanged) return;
    const write = () => {
      const isNewPage = arePagesApart(state, stateIn(location.hash, catalogue).state);
      history[isNewPage ? "pushState" : "replaceState"](null, "", addressOf(state));
    };
    const timer = setTimeout(write, ADDRESS_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [state, hasChanged]);

  const props = { catalogue, state, change };
  return (
    <>
      <header>
        <h1>pygc playground</h1>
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
        <ProfileChoice {...props} />
      </header>
      {complaints.map((text) => <p key={text} role="alert" class="mistake">{text}</p>)}
      {state.view === "steps" ? <StepsView {...props} /> : <PausesView {...props} />}
    </>
  );
}

function ProfileChoice({ catalogue, state, change }: ViewProps): JSX.Element {
  const choose = (side: number, name: ProfileName) =>
    change({
      profiles: both(state.profiles, (each, i) => i === side ? name : each),
      thresholds: both(state.thresholds, (each, i) => i === side ? undefined : each),
    });
  return (
    <div class="profiles">
      {SIDES.map((name, side) => (
        <label key={name}>
          {side === 0 ? "Compare" : "with"}
          <select
            aria-label={`The ${name} profile`}
            value={state.profiles[side]}
            onChange={({ currentTarget }) => choose(side, currentTarget.value as ProfileName)}
          >
            {Object.keys(catalogue.profiles).map((each) => <option key={each}>{each}</option>)}
          </select>
        </label>
      ))}
    </div>
  );
}

render(<Loader />, document.body);
