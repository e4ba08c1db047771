import type { JSX } from "preact";
import { isIncremental } from "../engine/terms.ts";
import type { ViewProps } from "./address.ts";

export function IncrementsNote({ catalogue, state: { profiles, view } }: ViewProps): JSX.Element {
  const matters = view === "pauses" ||
    profiles.some((name) => isIncremental(catalogue.profiles[name]));
  return (
    <p class="note">
      {matters &&
        "On the incremental profiles, the increments are pygc's own and not CPython's. "}
      {profiles.includes("3.13") &&
        "3.13 is the collector that the 3.13 documentation describes; released 3.13 interpreters run 3.13-generational."}
    </p>
  );
}
