// Translates the words of a step's event to Python assertions and values.

import type { Step } from "../../scenario/scenario.ts";
import { literal } from "../literal.ts";

const LISTS: readonly string[] = [
  "get_objects",
  "get_referrers",
  "get_referents",
  "garbage",
  "stats_keys",
  "finalized",
];
const STATS = ["collections", "collected", "uncollectable"];
const CONSTANTS: Readonly<Record<string, string>> = { true: "True", false: "False", none: "None" };

/** Returns the lines that assert that the expression `value` matches the expected words. */
export function assertions([op]: Step, value: string, words: readonly string[]): string[] {
  const [first, second] = words;
  if (LISTS.includes(op)) {
    return [
      words.includes("*")
        ? `assert len(${value}) == ${words.length}`
        : `assert ${value} == ${literal(words)}`,
    ];
  }
  if (op === "deref") return [`assert ${value} is ${first === "none" ? "" : "not "}None`];
  if (first === "raises") return [`assert error_of(lambda: ${value}) is ${second}`];
  if (first === "ok") return [`assert isinstance(${value}, list)`];
  if (op === "printed") return [`assert ${first === "true" ? "" : "not "}any(${value})`];
  if (first! in CONSTANTS) return [`assert ${value} is ${CONSTANTS[first!]}`];
  if (words.length === 1) return first === "*" ? [value] : [`assert ${within(value, first!)}`];
  const item = (i: number) =>
    op === "get_stats" ? `result[${Math.floor(i / 3)}]["${STATS[i % 3]}"]` : `result[${i}]`;
  return [
    `result = ${value}`,
    op === "get_stats" ? "assert len(result) == 3" : "assert isinstance(result, tuple)",
    ...words.flatMap((word, i) => word === "*" ? [] : [`assert ${within(item(i), word)}`]),
  ];
}

/** Describes the Python value that produced these words. */
export function valueOf([op]: Step, words: readonly string[]): string {
  const [first] = words;
  if (LISTS.includes(op)) return literal(words);
  if (op === "deref") return first === "none" ? "None" : `the object ${first}`;
  if (first === "raises") return words.slice(1).join(" ");
  if (first === "ok") return "a list";
  if (op === "get_stats") {
    return STATS.map((key, k) => `${key} [${words.filter((_, i) => i % 3 === k).join(", ")}]`)
      .join(", ");
  }
  return words.length === 1 ? CONSTANTS[first!] ?? first! : `(${words.join(", ")})`;
}

function within(value: string, pattern: string): string {
  const [least, most] = pattern.split("..");
  if (most === undefined) return `${value} == ${pattern}`;
  if (least === "") return `${value} <= ${most}`;
  return most === "" ? `${value} >= ${least}` : `${least} <= ${value} <= ${most}`;
}
