// A scenario's names may be any text, and a Python variable's may not.

import { KEYWORDS } from "../literal.ts";
import { HELPER_NAMES } from "./helpers.ts";

/** What the program's own lines use. */
const USED = (
  "gc before frozen result _ Exception RuntimeError any getattr hasattr id isinstance len list max " +
  "object range set sorted str sum tuple type zip"
).split(" ");

/** Gives each name a variable of its own, spelled as like it as can be. */
export function variableNamer(): (name: string) => string {
  const taken = new Set([...KEYWORDS, ...HELPER_NAMES, ...USED]);
  const variables = new Map<string, string>();
  return (name) => {
    let variable = variables.get(name);
    if (variable !== undefined) return variable;
    variable = name.replace(/\W/g, "_").replace(/^(?=\d|__)/, "v");
    while (taken.has(variable)) variable += "_";
    taken.add(variable);
    variables.set(name, variable);
    return variable;
  };
}
