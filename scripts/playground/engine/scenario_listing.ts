// This module checks a scenario, which may come from a link, and writes it out as Python.

import { type Scenario, type Step, toPython, toScenario } from "@pygc/conformance";
import type { Diagnostic, Span } from "../python/syntax.ts";
import { withCommas } from "./shared.ts";

const MAX_STEPS = 1000;
const MAX_NAMED = 300;
/** A link could otherwise ask for more memory than a tab has. */
const MAX_UNNAMED = 1_000_000;
const MAX_QUOTED = 200;
const CONSTRUCTORS = ["object", "instance", "list", "dict", "set", "tuple", "weakref"];
/** An error from `toScenario` has the step's index, its JSON (perhaps cut short) and the reason. */
const STEP_ERROR = /^step (\d+) (?:.{79}…|(?:"(?:[^"\\]|\\.)*"|[^" ])*): (.*)/s;

export interface UncheckedScenario {
  readonly thresholds?: unknown;
  readonly steps: readonly unknown[];
}

export interface ScenarioListing {
  /** The scenario ends before the first step that cannot run. */
  readonly scenario: Scenario;
  /** The text includes the whole set-up. */
  readonly text: string;
  readonly spans: readonly Span[];
  readonly diagnostics: readonly Diagnostic[];
}

interface Refusal {
  readonly index: number;
  readonly reason: string;
}

export function listScenario(unchecked: UncheckedScenario): ScenarioListing {
  const upTo = (end: number): Scenario =>
    toScenario({ ...unchecked, id: "program", steps: unchecked.steps.slice(0, end) });
  const invalid = firstInvalidStep(upTo, unchecked.steps.length);
  const refusal = firstExcessiveStep(upTo(invalid?.index ?? MAX_STEPS).steps) ?? invalid;
  const scenario = upTo(refusal?.index ?? MAX_STEPS);
  const { setUp, steps } = toPython(scenario);
  let text = `${setUp.join("\n")}\n`;
  const append = (code: string): Span => {
    text += `\n${code}`;
    return { from: text.length - code.length, to: text.length };
  };
  const spans = steps.map((lines) => append(lines.join("\n")));
  if (!refusal) return { scenario, text, spans, diagnostics: [] };
  const span = append(`# ${JSON.stringify(unchecked.steps[refusal.index]).slice(0, MAX_QUOTED)}`);
  const message = `This step cannot run: ${refusal.reason}.`;
  return { scenario, text, spans, diagnostics: [{ ...span, message }] };
}

function firstInvalidStep(upTo: (end: number) => Scenario, count: number): Refusal | undefined {
  try {
    upTo(MAX_STEPS);
  } catch (error) {
    const [, index, reason] = STEP_ERROR.exec((error as Error).message) ?? [];
    if (reason === undefined) throw error;
    return { index: Number(index), reason };
  }
  if (count <= MAX_STEPS) return undefined;
  return { index: MAX_STEPS, reason: `the limit is ${withCommas(MAX_STEPS)} steps` };
}

function firstExcessiveStep(steps: readonly Step[]): Refusal | undefined {
  let [named, unnamed] = [0, 0];
  for (const [index, step] of steps.entries()) {
    if (CONSTRUCTORS.includes(step[0])) named++;
    if (step[0] === "cycles" || step[0] === "churn") unnamed += step[1];
    if (step[0] === "ring") unnamed += step[2];
    if (named > MAX_NAMED) return { index, reason: `the limit is ${MAX_NAMED} named objects` };
    if (unnamed > MAX_UNNAMED) {
      return { index, reason: `the limit is ${withCommas(MAX_UNNAMED)} unnamed objects` };
    }
  }
  return undefined;
}
