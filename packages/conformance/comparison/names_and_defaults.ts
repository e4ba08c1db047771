// Differences in the module's names and default thresholds, which are listed first.

import { cases } from "../cases/mod.ts";
import { literal } from "../python/literal.ts";
import type { Scenario } from "../scenario/scenario.ts";
import type { Difference } from "./difference.ts";
import { programOf } from "./program.ts";
import { both, runOn, type Sides } from "./sides.ts";

/** The cases of these claims would only repeat the two differences in this file. */
export const NAME_AND_DEFAULT_CLAIMS = ["module.names", "module.other-names", "threshold.defaults"];

export function differentNames(sides: Sides): Difference[] {
  const probeFor = (names: readonly string[]): Scenario => ({
    id: "names",
    steps: names.map((name) => ["has", name]),
  });
  const steps = cases.flatMap((each) => each.steps);
  const asked = [...new Set(steps.flatMap((step) => step[0] === "has" ? [step[1]] : []))];
  const had = both(
    runOn(sides, probeFor(asked)),
    ({ trace }) => asked.filter((_, i) => trace[i]!.endsWith("true")),
  );
  const names = asked.filter((name) => had[0].includes(name) !== had[1].includes(name));
  if (names.length === 0) return [];
  const own = both(had, (all) => all.filter((name) => names.includes(name)));
  const clauses = ([0, 1] as const).filter((side) => own[side].length > 0).map((side) => {
    const list = own[side].map((name) => `gc.${name}`).join(", ").replace(/, (?!.*,)/, " and ");
    return `${sides[side]} has ${list}, which ${sides[1 - side]} lacks`;
  });
  const folded = literal(names).replace(/((?:"\w+", ){3}"\w+",) /g, `$1\n${" ".repeat(13)}`);
  return [{
    id: "names",
    summary: `${clauses.join("; ")}.`,
    python: `import gc\nfor name in ${folded}:\n    if hasattr(gc, name): print(name)`,
    results: both(own, (list) => list.join("\n") || "(nothing)"),
    scenario: probeFor(names),
  }];
}

export function differentDefaults(sides: Sides): Difference[] {
  const scenario: Scenario = { id: "default-thresholds", steps: [["call", "get_threshold"]] };
  const { python, results } = programOf(sides, scenario);
  if (results[0] === results[1]) return [];
  const [first, second] = sides.map((profile, side) => `at ${results[side]} in ${profile}`);
  const summary = `The thresholds start ${first}, and ${second}.`;
  return [{ id: scenario.id, summary, python, results, scenario }];
}
