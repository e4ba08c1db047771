type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", '"': '\\"', "\\": "\\\\" };

/** Returns an ASCII Python literal. Strings are escaped, so no input can become code. */
export function literal(value: Json): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number") return Number.isInteger(value) ? `${BigInt(value)}` : `${value}`;
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value === "object") {
    return `{${Object.entries(value).map(([k, v]) => `${literal(k)}: ${literal(v)}`).join(", ")}}`;
  }
  const escaped = value.replace(
    /["\\]|[^ -~]/gu,
    (c) => ESCAPES[c] ?? `\\U${c.codePointAt(0)!.toString(16).padStart(8, "0")}`,
  );
  return `${/[^ -~\n]/.test(value) ? "u" : ""}"${escaped}"`;
}

/** The keywords of Python 2 and Python 3. */
export const KEYWORDS: readonly string[] = (
  "False None True and as assert async await break class continue def del elif else except exec " +
  "finally for from global if import in is lambda nonlocal not or pass print raise return try " +
  "while with yield"
).split(" ");

/** Returns the expression `gc.NAME`, or a `getattr` call if the name is a keyword. */
export function member(name: string): string {
  return KEYWORDS.includes(name) ? `getattr(gc, "${name}")` : `gc.${name}`;
}

/** Returns debug flags as a number, or as `gc.DEBUG_` names joined by `|`. */
export function flagsExpression(flags: number | readonly string[]): string {
  return typeof flags === "number" ? `${flags}` : flags.map(member).join(" | ") || "0";
}
