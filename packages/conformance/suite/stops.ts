// Whose fault it is when a case ends in an error.

import { namesAbout } from "../cases/catalogue.ts";
import { linesOf } from "../python/readable/mod.ts";
import type { Run } from "../scenario/scenario.ts";
import type { AnyCase } from "./case.ts";
import { eventsOf } from "./events.ts";
import { doesNotHold, missing, type Result } from "./result.ts";

export interface Stop {
  /** Such as `step 3`. A target need not say. */
  readonly place?: string;
  /** The function that raised, if the target says. */
  readonly name?: string;
  readonly error: string;
}

/** The first error that the case did not ask for. A `call` step goes on after one. */
export function stopOf(each: AnyCase, { trace, stopped }: Run): Stop | undefined {
  for (const event of trace) {
    const [, step, name, error] = /^(\d+) (\w+) raises (.*)/.exec(event) ?? [];
    if (step === undefined || "source" in each || each.steps[+step]?.[0] !== "call") continue;
    const isAsked = eventsOf(each.expect, +step).some((it) => it.startsWith(`${name} raises`));
    if (!isAsked || error === "AttributeError") {
      return { place: `step ${step}`, name, error: error! };
    }
  }
  if (stopped === undefined) return undefined;
  const [, place, name, error] = /^(?:((?:step|line) \d+): )?(?:in gc\.(\w+): )?(.*)/s.exec(
    stopped,
  )!;
  return { place, name, error: error! };
}

/** A failure if the error came from what the claim is about, and otherwise blocked. */
export function blameFor(each: AnyCase, stop: Stop): Pick<Result, "outcome" | "cause"> {
  const { place, error } = stop;
  const failure = { outcome: "fail", cause: doesNotHold(each.claim) } as const;
  if (error.startsWith("AssertionError")) return failure;

  const lines = linesOf(each);
  const code = lines.filter((line) => place && line.place === place).map(({ text }) => text);
  const about = namesAbout(each.claim);
  const blaming = (name: string, cause: string) =>
    ({ outcome: about.includes(name) ? "fail" : "blocked", cause }) as const;
  if (error.includes("MissingGcModule")) return blaming("", "the `gc` module is missing");

  const suspects = stop.name ? [stop.name] : namesIn(lines.map(({ text }) => text));
  const lacked = /^AttributeError\b/.test(error) &&
    suspects.find((name) =>
      error === "AttributeError" || new RegExp(`\\b${name}\\W*$`).test(error)
    );
  if (lacked) return blaming(lacked, missing(lacked));

  const kind = /^[\w.]*/.exec(error)![0] || "an error";
  const called = stop.name ? [stop.name] : namesIn(code);
  const name = called.find((it) => about.includes(it)) ?? called[0];
  if (name) return blaming(name, `\`gc.${name}\` raises ${kind}`);
  // Letting go and looking are how a collector's damage shows. All else only builds the heap.
  const isSetUp = code.length > 0
    ? !/^\s*(assert|del) |kept\.pop/.test(code[0]!)
    : "source" in each;
  return isSetUp ? { outcome: "blocked", cause: `setting up raises ${kind}` } : failure;
}

function namesIn(lines: readonly string[]): string[] {
  return [...lines.join("\n").matchAll(/\bgc\.(\w+)/g)].map(([, name]) => name!);
}
