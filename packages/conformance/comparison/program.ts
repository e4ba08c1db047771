// Turns a scenario into a short Python program that prints the values on which two profiles differ,
// and predicts that program's output on each profile.

import { helpersFor } from "../python/readable/helpers.ts";
import { codeFor, type Scope } from "../python/readable/statements.ts";
import { valueOf } from "../python/readable/values.ts";
import type { Scenario, Step } from "../scenario/scenario.ts";
import { Variables } from "../scenario/variables.ts";
import { eventsOf } from "../suite/events.ts";
import { withLoops } from "./loops.ts";
import { type Both, both, runOn, type Sides } from "./sides.ts";

interface Program {
  readonly python: string;
  readonly results: Both<string>;
}

/** A Python expression, and a function from its step's event to the text that Python prints. */
interface Query {
  readonly value: string;
  shown(words: readonly string[]): string;
}

/** These programs print and never assert, so their helpers do not need to record anything. */
const SIMPLER_HELPERS = {
  note: "",
  Ref: "Ref = weakref.ref",
  says: "def says(text):\n    def callback(ref): print(text)\n    return callback",
  logger: `def logger(name, then=lambda phase, info: None):
    def callback(phase, info): print("gc_callback %s %s" % (name, phase)); then(phase, info)
    return callback`,
  auditor: `def auditor(event, args):
    if event.startswith("gc."): print("audit %s %s" % (event, args[0]))`,
};
const AUDITING = { lines: ['if hasattr(sys, "addaudithook"): sys.addaudithook(auditor)'] };

export function programOf(sides: Sides, scenario: Scenario, assumesEmptyHeap = false): Program {
  const runs = runOn(sides, scenario);
  const variables = new Variables();
  const scope: Scope = {
    variable: (name) => name ?? "None",
    kindOf: (name) => variables.kindOf(name),
    named: (_, code) => code,
  };
  const output: Both<string[]> = [[], []];
  const lines = scenario.steps.flatMap((step, index) => {
    const code = step[0] === "audit" ? AUDITING : codeFor(step, scope);
    variables.apply(step);
    const events = both(runs, ({ trace }) => eventsOf(trace, index));
    // A step's own event comes last, after the events of any hooks that the step ran.
    const words = both(events, (each) => "value" in code ? each.pop()!.split(" ").slice(1) : []);
    for (const side of [0, 1] as const) output[side].push(...events[side].flatMap(printedFor));
    if ("lines" in code) return code.lines;
    if (words[0].join() === words[1].join()) {
      return [code.value.replace(/^sorted\(names\((.*)\)\)$/, "$1")];
    }
    const { value, shown } = queryFor(step, code.value, words.flat());
    for (const side of [0, 1] as const) output[side].push(shown(words[side]));
    return [`print(${value})`];
  });
  const { dicts, body } = withLoops(lines);
  const main = [...dicts, ...setUpLines(scenario, assumesEmptyHeap), ...body];
  // These lines keep the interpreter's final collection from printing.
  if (uses(scenario, "set_debug") && !uses(scenario, "shutdown")) main.push("gc.set_debug(0)");
  if (body.includes("gc.set_debug(gc.DEBUG_LEAK)")) main.push("del gc.garbage[:]");
  if (uses(scenario, "add_callback")) main.push("del gc.callbacks[:]");
  return {
    python: ["import gc", ...definitionsFor(main), ...main].join("\n"),
    results: both(output, (printed) => printed.join("\n") || "(nothing)"),
  };
}

function definitionsFor(main: readonly string[]): string[] {
  return helpersFor(main.join("\n"), SIMPLER_HELPERS).filter((line) => line !== "")
    .map((line) => line.replace("note(self.name)", 'print("finalize " + self.name)'));
}

/**
 * A real listing includes the interpreter's objects, so the query asks only about the scenario's.
 */
function queryFor(step: Step, value: string, labels: readonly string[]): Query {
  const truth = (holds: boolean) => holds ? "True" : "False";
  if (step[0] === "garbage") return { value: "len(gc.garbage)", shown: (all) => `${all.length}` };
  if (step[0] === "deref") {
    return { value: `${value} is None`, shown: ([target]) => truth(target === "none") };
  }
  if (step[0] === "get_objects") {
    return {
      value: `any(x is ${labels[0]} for x in gc.get_objects(${step[1] ?? ""}))`,
      shown: (listed) => truth(listed.includes(labels[0]!)),
    };
  }
  return {
    value: labels.includes("ok") ? `type(${value}).__name__` : value,
    shown(words) {
      if (words[0] === "raises") return words.join(" ");
      return words[0] === "ok" ? "list" : valueOf(step, words).replaceAll('"', "'");
    },
  };
}

function printedFor(event: string): string[] {
  if (/^(warned|listed) /.test(event)) return [];
  if (event.startsWith("gc_callback ")) return [event.split(" ", 3).join(" ")];
  return [event.replace(/^stderr /, "").replace(/^warning /, "ResourceWarning: ")];
}

function setUpLines(scenario: Scenario, assumesEmptyHeap: boolean): string[] {
  const { thresholds } = scenario;
  const lines = assumesEmptyHeap ? ['if hasattr(gc, "freeze"): gc.collect(); gc.freeze()'] : [];
  if (thresholds) return [...lines, `gc.set_threshold(${thresholds.join(", ")}); gc.collect()`];
  return uses(scenario, "collect") ? [...lines, "gc.disable(); gc.collect()"] : lines;
}

function uses({ steps }: Scenario, name: string): boolean {
  return steps.some((step) => (step[0] === "call" ? step[1] : step[0]) === name);
}
