// This component chooses the two profiles, and says where a choice is not what CPython runs.

import type { JSX } from "preact";
import type { ProfileName } from "@pygc/gc-api";
import { both, isIncremental } from "../engine/shared.ts";
import { SIDES, type ViewProps } from "./state.ts";

const UNRELEASED: ProfileName = "3.13";

export function ProfileChoice({ catalogue, state, change }: ViewProps): JSX.Element {
  const choose = (side: number, name: ProfileName): void =>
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
            {Object.keys(catalogue.profiles).map((each) => (
              <option key={each} value={each}>
                {each === UNRELEASED ? `${each} (docs only)` : each}
              </option>
            ))}
          </select>
        </label>
      ))}
      {state.profiles.some((name) => isIncremental(catalogue.profiles[name])) && (
        <p>
          {state.profiles.includes(UNRELEASED) && (
            <>
              <b>No Python release runs the 3.13 profile.</b>{" "}
              It is the incremental collector that the 3.13 documentation describes. For Python 3.13
              as released, choose 3.13-generational.{" "}
            </>
          )}
          The size and order of increments are pygc's own, and not CPython's.
        </p>
      )}
    </div>
  );
}
