import { InputError, messageOf } from "../input_error.ts";
import { type Scenario, SCENARIO_VERSION, type Step } from "./scenario.ts";
import { describeIssue, scenarioFields, SIGNATURES } from "./schema.ts";
import { Variables } from "./variables.ts";

/** A scenario and its location, such as `ring.jsonl:3`. */
interface Located {
  readonly scenario: Scenario;
  readonly place: string;
}

/** Parses one scenario from each line. The first error rejects the whole text. */
export function parseScenarios(text: string, file: string): Located[] {
  return text.split(/\r\n|\r|\n/).flatMap((line, index) => {
    // trim() also removes the byte-order marks that concatenated files have in the middle.
    if (line.trim() === "") return [];
    const place = `${file}:${index + 1}`;
    try {
      return [{ scenario: toScenario(parseLine(line.trim())), place }];
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
    }
  });
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch (error) {
    throw new InputError(`not JSON (${messageOf(error)}). Each scenario must be on one line`);
  }
}

/**
 * Validates a scenario: the form of each step, and that each step's variables exist when it runs.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { toScenario } from "@pygc/conformance";
 *
 * assert.equal(toScenario({ id: "good", steps: [["list", "a"]] }).steps.length, 1);
 * assert.throws(() => toScenario({ id: "bad", steps: [["del", "a"]] }), /"a" was never made/);
 * ```
 *
 * @param data A value, such as the result of `JSON.parse`.
 * @returns The scenario, without any fields that the format does not define.
 * @throws {Error} If the data is not a valid scenario, or has a newer version. The error is named
 * `InputError`, and its message gives the step and the mistake.
 */
export function toScenario(data: unknown): Scenario {
  const version = (data as { version?: unknown } | null)?.version;
  if (typeof version === "number" && version > SCENARIO_VERSION) {
    throw new InputError(
      `the scenario has version ${version}, and this release reads up to ${SCENARIO_VERSION}. ` +
        "Upgrade @pygc/conformance",
    );
  }
  const fields = scenarioFields.safeParse(data);
  if (!fields.success) throw new InputError(describeIssue(fields.error));
  const { id, thresholds, steps } = fields.data;
  const variables = new Variables();
  steps.forEach((step, index) => {
    const mistake = syntaxErrorIn(step) ?? variables.errorIn(step as Step) ??
      ((step as Step)[0] === "shutdown" && index < steps.length - 1
        ? "it must come last"
        : undefined);
    if (mistake) throw new InputError(`step ${index} ${abbreviate(step)}: ${mistake}`);
    variables.apply(step as Step);
  });
  return { id, ...thresholds && { thresholds }, steps: steps as Step[] };
}

function syntaxErrorIn(step: unknown): string | undefined {
  if (!Array.isArray(step) || typeof step[0] !== "string") {
    return 'a step is an array that starts with a word, such as ["list", "a"]';
  }
  const [op, ...given] = step;
  if (!Object.hasOwn(SIGNATURES, op)) {
    return `there is no such step. The steps are ${Object.keys(SIGNATURES).join(", ")}`;
  }
  const { args, rest } = SIGNATURES[op as Step[0]];
  const expected = Object.entries(args);
  if (given.length < expected.length || (!rest && given.length > expected.length)) {
    return `expected [${[`"${op}"`, ...Object.keys(args)].join(", ")}]`;
  }
  for (const [i, value] of given.entries()) {
    const [name, schema] = expected[i] ?? [`argument ${i + 1}`, rest!];
    const result = schema.safeParse(value);
    if (!result.success) return `${name}: ${describeIssue(result.error)}`;
  }
  return undefined;
}

function abbreviate(step: unknown): string {
  // Nested values are elided, because JSON.stringify overflows on depths that JSON.parse accepts.
  const flat = (value: unknown) => typeof value === "object" && value !== null ? "…" : value;
  const text = JSON.stringify(Array.isArray(step) ? step.slice(0, 8).map(flat) : flat(step));
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}
