// Translates scenarios to Python for the driver. This translation allocates no containers of its
// own between steps. `readable/` has the translation that reports show.

import type { Scenario, Step } from "../scenario/scenario.ts";
import { Variables } from "../scenario/variables.ts";
import { flagsExpression, literal, member } from "./literal.ts";

/** Returns the scenario as a Python function, with one line for each step. */
export function scenarioFunction(name: string, { steps }: Scenario): string {
  const identifiers = new Map<string, string>();
  const identifier = (name: string | null): string => {
    if (name === null) return "None";
    if (/^[a-z]\d*$/.test(name)) return name;
    if (!identifiers.has(name)) identifiers.set(name, `var_${identifiers.size}`);
    return identifiers.get(name)!;
  };
  const variables = new Variables();
  const lines = steps.map((step, index) => {
    const line = `at(${index}); ${statement(step, identifier, variables)}`;
    variables.apply(step);
    return line;
  });
  return [`def ${name}():`, "start()", ...lines, "end()"].join("\n    ");
}

function statement(step: Step, v: (name: string | null) => string, variables: Variables): string {
  const [op] = step;
  switch (step[0]) {
    case "object":
    case "instance":
      return `${v(step[1])} = new_${op}(${literal(step[1])}, ${literal(step[2])})`;
    case "list":
    case "dict":
    case "set":
      return `${v(step[1])} = new_${op}(${literal(step[1])})`;
    case "tuple":
      return `${v(step[1])} = new_tuple(${literal(step[1])}, ${step[2].map(v).join(", ")})`;
    case "weakref":
      return `${v(step[1])} = new_weakref(${literal(step[1])}, ${v(step[2])}, ${literal(step[3])})`;
    case "store": {
      const [holder, slot, value] = [v(step[1]), step[2], v(step[3])];
      const kind = variables.kindOf(step[1]);
      if (kind === "object" || kind === "instance") return `${holder}.s${slot} = ${value}`;
      if (kind === "list" || kind === "dict") return `${holder}[${slot}] = ${value}`;
      return `store(${holder}, ${slot}, ${value})`;
    }
    case "add_key":
      return `${v(step[1])}[${v(step[2])}] = None`;
    case "append":
      return `append(${v(step[1])}, ${step[2]}, ${v(step[3])})`;
    case "ring":
      return `close_ring(${v(step[1])}, ${step[2]})`;
    case "del":
      return `del ${v(step[1])}`;
    case "recover":
      return `${v(step[1])} = KEPT.pop()`;
    case "release":
      return "pop_all(KEPT)";
    case "drop_cycles":
      return "pop_all(CYCLES)";
    case "clear_garbage":
      return "pop_all(gc.garbage)";

    case "collect":
      return `show("collect", gc.collect(${step[1] ?? ""}))`;
    case "freeze":
      return "gc.freeze()";
    case "set_debug":
      return `gc.set_debug(${flagsExpression(step[1])})`;
    case "remove_callback":
      return "gc.callbacks.pop()";
    case "call":
      // Creating a lambda is an allocation, which would change the result of get_count.
      if (step[1] === "get_count" && step.length === 2) return 'attempt("get_count", get_count)';
      return `attempt("${step[1]}", lambda: ${member(step[1])}(${
        step.slice(2).map(literal).join(", ")
      }))`;

    case "get_objects":
      return `show_all("${op}", sorted(labels(gc.get_objects(${step[1] ?? ""}))))`;
    case "get_referrers":
      return `show_all("${op}", sorted(labels(gc.${op}(${step.slice(1).map(v).join(", ")}))))`;
    case "get_referents":
      return `show_all("${op}", labels(gc.${op}(${step.slice(1).map(v).join(", ")})))`;
    case "garbage":
      return 'show_all("garbage", labels(gc.garbage))';
    case "is_tracked":
    case "is_finalized":
      return `show("${op}", gc.${op}(${v(step[1])}))`;
    case "refcount":
      return `show("refcount", sys.getrefcount(${v(step[1])}) - REFCOUNT_OVERHEAD)`;
    case "deref":
      return `deref(${v(step[1])})`;
    case "stats_keys":
      return 'show_all("stats_keys", sorted(gc.get_stats()[0]))';
    case "get_freeze_count":
      return 'show("get_freeze_count", gc.get_freeze_count() - Run.frozen)';
    case "debug_is":
      return `show("debug_is", gc.get_debug() == ${flagsExpression(step[1])})`;
    case "has":
      return `show("has", hasattr(gc, "${step[1]}"))`;
    case "constant":
      return `show("constant", ${member(step[1])})`;
    case "finalized":
      return 'show_all("finalized", sorted(FINALIZED))';

    // For each of these steps, the driver has a function with the same name and arguments.
    case "add_callback":
    case "audit":
    case "churn":
    case "collect_times":
    case "cycles":
    case "get_stats":
    case "lists_itself":
    case "printed":
    case "shutdown":
    case "unfreeze":
      return `${op}(${step.slice(1).map(literal).join(", ")})`;
  }
}
