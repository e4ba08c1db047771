// Translates one step to the Python that a person would write.

import type { Step } from "../../scenario/scenario.ts";
import { flagsExpression, literal, member } from "../literal.ts";
import { CLASS_NAMES } from "./helpers.ts";

/** What the translation of a step needs to know about its scenario. */
export interface Scope {
  variable(name: string | null): string;
  kindOf(name: string): Step[0] | undefined;
  /** Wraps the code that creates an object, so that listings can show the object's name. */
  named(name: string, code: string): string;
}

/** Statements, or an expression whose value is the step's event. */
export type Code = { readonly lines: readonly string[] } | { readonly value: string };

const CALLBACK_ACTIONS = {
  log: "",
  throw: ", throw",
  collect: ", collect_again",
  keys: ", print_keys",
  rescue: ", rescue",
};

export function codeFor(step: Step, { variable: v, kindOf, named }: Scope): Code {
  const run = (...lines: string[]): Code => ({ lines });
  const make = (name: string, code: string) => run(`${v(name)} = ${named(name, code)}`);
  const query = (value: string): Code => ({ value });

  switch (step[0]) {
    case "object":
    case "instance": {
      const [op, name, finalizer] = step;
      const base = op === "object" ? "Node" : "Instance";
      if (!finalizer) return make(name, `${base}()`);
      // Passing the name to the class would allocate a tuple, which changes the collector's counts.
      const made = named(name, `${CLASS_NAMES[finalizer]}${base}()`);
      return run(`${v(name)} = ${made}; ${v(name)}.name = ${literal(name)}`);
    }
    case "list":
      return make(step[1], "[None, None, None]");
    case "dict":
      return make(step[1], "{0: None, 1: None, 2: None}");
    case "set":
      return make(step[1], "set()");
    case "tuple":
      // A tuple literal of constants would be created at compile time, and not by this step.
      if (step[2].every((item) => item === null)) return make(step[1], "three(None)");
      return make(step[1], `(${step[2].map(v).join(", ")})`);
    case "weakref": {
      const [, name, target, action] = step;
      const says = `says(${literal(`callback ${name}`)}${action === "throw" ? ", True" : ""})`;
      return make(name, action ? `Ref(${v(target)}, ${says})` : `Ref(${v(target)})`);
    }
    case "store": {
      const [holder, slot, value, kind] = [v(step[1]), step[2], v(step[3]), kindOf(step[1])];
      if (kind === "list" || kind === "dict") return run(`${holder}[${slot}] = ${value}`);
      if (kind !== "set") return run(`${holder}.s${slot} = ${value}`);
      return run(`${holder}.clear()${step[3] === null ? "" : `; ${holder}.add(${value})`}`);
    }
    case "add_key":
      return run(`${v(step[1])}[${v(step[2])}] = None`);
    case "append": {
      const [holder, items] = [v(step[1]), `[None] * ${step[2]} + [${v(step[3])}]`];
      const kind = kindOf(step[1]);
      if (kind === "list") return run(`${holder}.extend(${items})`);
      if (kind === "dict") return run(`${holder}.update(enumerate(${items}, len(${holder})))`);
      return run(`add_attributes(${holder}, ${items})`);
    }
    case "ring":
      return run(`close_ring(${v(step[1])}, ${step[2]})`);
    case "del":
      return run(`del ${v(step[1])}`);
    case "recover":
      return run(`${v(step[1])} = kept.pop()`);
    case "release":
      return run("while kept: kept.pop()");
    case "cycles":
      return run(`for _ in range(${step[1]}): cycles.append(new_cycle())`);
    case "drop_cycles":
      return run("del cycles[:]");
    case "clear_garbage":
      return run("del gc.garbage[:]");
    case "freeze":
    case "unfreeze":
      return run(`gc.${step[0]}()`);
    case "set_debug":
      return run(`gc.set_debug(${flagsExpression(step[1])})`);
    case "add_callback":
      return run(`gc.callbacks.append(logger(${literal(step[1])}${CALLBACK_ACTIONS[step[2]]}))`);
    case "remove_callback":
      return run("gc.callbacks.pop()");
    case "audit":
      return run(`sys.addaudithook(auditor(vetoes=${literal(step[1] === "veto")}))`);
    case "shutdown":
      return run("sys.exit()  # with -W always");

    case "churn":
      return query(`most_unfreed(${step[1]}, ${step[2]})`);
    case "collect":
      return query(`gc.collect(${step[1] ?? ""})`);
    case "collect_times":
      return query(`sum([gc.collect(${step[1]}) for _ in range(${step[2]})])`);
    case "call":
      return query(`${member(step[1])}(${step.slice(2).map(literal).join(", ")})`);
    case "get_objects":
      return query(`sorted(names(gc.get_objects(${step[1] ?? ""})))`);
    case "get_referrers":
      return query(`sorted(names(gc.get_referrers(${step.slice(1).map(v).join(", ")})))`);
    case "get_referents":
      return query(`names(gc.get_referents(${step.slice(1).map(v).join(", ")}))`);
    case "garbage":
      return query("names(gc.garbage)");
    case "is_tracked":
    case "is_finalized":
      return query(`gc.${step[0]}(${v(step[1])})`);
    case "refcount":
      return query(`sys.getrefcount(${v(step[1])}) - 1`);
    case "deref":
      return query(`${v(step[1])}()`);
    case "get_stats":
      return query("change(gc.get_stats())");
    case "stats_keys":
      return query("sorted(gc.get_stats()[0])");
    case "get_freeze_count":
      return query("gc.get_freeze_count() - frozen");
    case "lists_itself":
      return query("(lambda found: any(x is found for x in found))(gc.get_objects())");
    case "debug_is":
      return query(`(gc.get_debug() == ${flagsExpression(step[1])})`);
    case "has":
      return query(`hasattr(gc, ${literal(step[1])})`);
    case "constant":
      return query(member(step[1]));
    case "finalized":
      return query("sorted(finalized)");
    case "printed":
      return query("printed");
  }
}
