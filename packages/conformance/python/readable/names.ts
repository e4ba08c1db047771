// A name in a scenario can be any string, so it must be mapped to a valid Python identifier.

import { KEYWORDS } from "../literal.ts";
import { HELPER_NAMES } from "./helpers.ts";

/** The names that the generated code itself uses. */
const USED = (
  "gc before frozen result _ Exception RuntimeError any getattr hasattr id isinstance len list max " +
  "object range set sorted str sum tuple type zip"
).split(" ");

/** Returns a function that maps each name to a distinct identifier, as similar as possible. */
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
