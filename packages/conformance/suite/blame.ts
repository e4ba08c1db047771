// Decides whether an error in a case is a failure of its claim, or only blocks the case.

import { namesUnderTest } from "../cases/catalogue.ts";
import { linesOf } from "../python/readable/mod.ts";
import type { Run } from "../scenario/scenario.ts";
import type { AnyCase } from "./case.ts";
import { eventsOf } from "./events.ts";
import { doesNotHold, missingName, type Result } from "./result.ts";

export interface CaseError {
  /** Where the error happened, such as `step 3`, if the target reported that. */
  readonly place?: string;
  /** The `gc` function that raised the error, if the target reported that. */
  readonly name?: string;
  readonly error: string;
}

/**
 * Finds the first error that the case did not expect. An error in a `call` step does not stop the
 * run, so it appears in the trace.
 */
export function firstUnexpectedError(
  each: AnyCase,
  { trace, stopped }: Run,
): CaseError | undefined {
  for (const event of trace) {
    const [, step, name, error] = /^(\d+) (\w+) raises (.*)/.exec(event) ?? [];
    if (step === undefined || "source" in each || each.steps[+step]?.[0] !== "call") continue;
    const isExpected = eventsOf(each.expect, +step).some((it) => it.startsWith(`${name} raises`));
    if (!isExpected || error === "AttributeError") {
      return { place: `step ${step}`, name, error: error! };
    }
  }
  if (stopped === undefined) return undefined;
  const [, place, name, error] = /^(?:((?:step|line) \d+): )?(?:in gc\.(\w+): )?(.*)/s.exec(
    stopped,
  )!;
  return { place, name, error: error! };
}

/** The case fails if the error came from a function under test. Otherwise it is blocked. */
export function blameFor(each: AnyCase, caseError: CaseError): Pick<Result, "outcome" | "cause"> {
  const { place, error } = caseError;
  const failure = { outcome: "fail", cause: doesNotHold(each.claim) } as const;
  if (error.startsWith("AssertionError")) return failure;

  const lines = linesOf(each);
  const code = lines.filter((line) => place && line.place === place).map(({ text }) => text);
  const underTest = namesUnderTest(each.claim);
  const blaming = (name: string, cause: string) =>
    ({ outcome: underTest.includes(name) ? "fail" : "blocked", cause }) as const;
  if (error.includes("MissingGcModule")) return blaming("", "the `gc` module is missing");

  const suspects = caseError.name ? [caseError.name] : namesIn(lines.map(({ text }) => text));
  const missingFromModule = /^AttributeError\b/.test(error) &&
    suspects.find((name) =>
      error === "AttributeError" || new RegExp(`\\b${name}\\W*$`).test(error)
    );
  if (missingFromModule) return blaming(missingFromModule, missingName(missingFromModule));

  const kind = /^[\w.]*/.exec(error)![0] || "an error";
  const called = caseError.name ? [caseError.name] : namesIn(code);
  const name = called.find((it) => underTest.includes(it)) ?? called[0];
  if (name) return blaming(name, `\`gc.${name}\` raises ${kind}`);
  // A faulty collector shows up when a case releases or checks an object. Any other line only
  // builds the heap, so an error there blocks the case.
  const isSetUp = code.length > 0
    ? !/^\s*(assert|del) |kept\.pop/.test(code[0]!)
    : "source" in each;
  return isSetUp ? { outcome: "blocked", cause: `setting up raises ${kind}` } : failure;
}

function namesIn(lines: readonly string[]): string[] {
  return [...lines.join("\n").matchAll(/\bgc\.(\w+)/g)].map(([, name]) => name!);
}
