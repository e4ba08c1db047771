// Translates a case to the short, self-contained Python program that reports show.

import type { Scenario, Step } from "../../scenario/scenario.ts";
import { Variables } from "../../scenario/variables.ts";
import type { AnyCase, Case } from "../../suite/case.ts";
import { eventsOf } from "../../suite/events.ts";
import { setUpOf } from "../../suite/set_up.ts";
import { literal } from "../literal.ts";
import { helpersFor } from "./helpers.ts";
import { variableNamer } from "./names.ts";
import { codeFor, type Scope } from "./statements.ts";
import { assertions, valueOf } from "./values.ts";

interface Line {
  readonly text: string;
  /** The location that a target reports for an error in this line: `step 3` or `line 7`. */
  readonly place?: string;
}

const LISTING_STEPS: readonly Step[0][] = [
  "get_objects",
  "get_referrers",
  "get_referents",
  "garbage",
];

/** A scenario as a Python program. */
export interface PythonProgram {
  /** The lines before the first step: imports, helpers, and calls that empty the heap. */
  readonly setUp: readonly string[];
  /** The lines of each step. A step that only reads a value becomes an expression. */
  readonly steps: readonly (readonly string[])[];
}

/**
 * Translates a scenario to Python, with variables named after the scenario's.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { toPython } from "@pygc/conformance";
 *
 * const { steps } = toPython({ id: "example", steps: [["set", "a"], ["del", "a"]] });
 * assert.deepEqual(steps, [["a = set()"], ["del a"]]);
 * ```
 *
 * @param scenario A valid scenario. {@linkcode toScenario} checks one.
 * @returns The set-up lines, and the lines of each step.
 */
export function toPython(scenario: Scenario): PythonProgram {
  return programOf({ id: scenario.id, thresholds: scenario.thresholds, steps: scenario.steps });
}

export function linesOf(each: AnyCase): Line[] {
  if (!("source" in each)) return scenarioLines(each);
  return each.source.trimEnd().split("\n").map((text, i) => ({ text, place: `line ${i + 1}` }));
}

/** Returns the case as Python. `notes` maps a place to a `# ^ FAILS` comment for its last line. */
export function pythonOf(each: AnyCase, notes: ReadonlyMap<string, string> = new Map()): string {
  const lines = linesOf(each);
  return lines.flatMap(({ text, place }, i) => {
    const note = lines[i + 1]?.place === place ? undefined : notes.get(place ?? "");
    if (note === undefined) return [text];
    return [text, `${/^ */.exec(text)![0]}# ^ FAILS: ${note.replace(/\s+/g, " ")}`];
  }).join("\n");
}

/** Describes a step's events for a report: the step's value, and what its hooks printed. */
export function describeEvents(step: Step, events: readonly string[]): string {
  const { words, others } = split(step, events);
  const parts = [
    ...words ? [`got ${valueOf(step, words)}`] : [],
    ...others.length > 0 ? [`printed ${others.join("; ")}`] : [],
  ];
  return parts.join(", and ") || "printed nothing";
}

function scenarioLines(each: Case): Line[] {
  const { setUp, steps } = programOf(each);
  return [
    ...setUp.map((text) => ({ text })),
    ...steps.flatMap((lines, index) => lines.map((text) => ({ text, place: `step ${index}` }))),
  ];
}

function programOf(each: Case | Scenario): PythonProgram {
  const expected = "expect" in each ? each.expect : [];
  const variables = new Variables();
  const scope = scopeOf(each, variables);
  const steps = each.steps.map((step, index) => {
    const lines = stepLines(step, scope, eventsOf(expected, index));
    if (step[0] === "unfreeze" && countsFrozen(each)) lines.push("frozen = 0");
    variables.apply(step);
    return lines;
  });
  const setUp = setUpLines(each);
  const helpers = helpersFor([...setUp, ...steps.flat()].join("\n"));
  return { setUp: ["import gc", ...helpers, ...setUp], steps };
}

function stepLines(step: Step, scope: Scope, expected: readonly string[]): string[] {
  const code = codeFor(step, scope);
  const { words, others } = split(step, expected);
  const lines = "lines" in code
    ? [...code.lines]
    : words
    ? assertions(step, code.value, words)
    : [code.value];
  if (others.length > 0) lines.push(`# prints: ${others.join("; ")}`);
  return step[0] === "printed" ? [...lines, "del printed[:]"] : lines;
}

/** Separates a step's own event, which comes last, from the events of the hooks that it ran. */
function split(step: Step, events: readonly string[]): { words?: string[]; others: string[] } {
  const [word, ...words] = events.at(-1)?.split(" ") ?? [];
  const isOwn = word === (step[0] === "call" ? step[1] : step[0]);
  return isOwn ? { words, others: events.slice(0, -1) } : { others: [...events] };
}

function scopeOf({ steps }: Scenario, variables: Variables): Scope {
  const lists = steps.some(([op]) => LISTING_STEPS.includes(op));
  const variableOf = variableNamer();
  return {
    variable: (name) => name === null ? "None" : variableOf(name),
    kindOf: (name) => variables.kindOf(name),
    named: (name, code) => lists ? `named(${literal(name)}, ${code})` : code,
  };
}

function countsFrozen({ steps }: Scenario): boolean {
  return steps.some(([op]) => op === "get_freeze_count");
}

function setUpLines(each: Case | Scenario): string[] {
  const { needsCleanStart, freezesInterpreter, readsStats } = setUpOf(each);
  const { thresholds } = each;
  const enables = each.steps.some(([op, name]) => op === "call" && name === "enable");
  const mayBePython2 = !("profiles" in each) || each.profiles.includes("2.7");
  const freeze = `${mayBePython2 ? 'if hasattr(gc, "freeze"): ' : ""}gc.freeze()`;
  return [
    ...needsCleanStart || enables ? ["gc.disable()"] : [],
    ...thresholds ? [`gc.set_threshold(${thresholds.join(", ")})`] : [],
    ...freezesInterpreter ? ["gc.collect()", freeze] : [],
    ...needsCleanStart || thresholds || freezesInterpreter ? ["gc.collect()"] : [],
    ...countsFrozen(each) ? ["frozen = gc.get_freeze_count()"] : [],
    ...readsStats ? ["before = gc.get_stats()"] : [],
    ...thresholds ? ["gc.enable()"] : [],
  ];
}
