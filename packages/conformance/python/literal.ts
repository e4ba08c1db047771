type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", '"': '\\"', "\\": "\\\\" };

/** A Python literal in ASCII. Any text stays text. */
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

/** Of Python 2 or 3. */
export const KEYWORDS: readonly string[] = (
  "False None True and as assert async await break class continue def del elif else except exec " +
  "finally for from global if import in is lambda nonlocal not or pass print raise return try " +
  "while with yield"
).split(" ");

/** A name in the module. The schema allows only identifiers, but one may be a keyword. */
export function member(name: string): string {
  return KEYWORDS.includes(name) ? `getattr(gc, "${name}")` : `gc.${name}`;
}
