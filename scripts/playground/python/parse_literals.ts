// These functions read the values of numbers and strings.

import type { SyntaxNode } from "@lezer/common";
import { Unsupported } from "./errors.ts";
import type { Span } from "./syntax.ts";
import { childrenOf, type Scope, syntaxError, textOf } from "./tree.ts";

const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  n: "\n",
  r: "\r",
  t: "\t",
};

export function parseNumber(node: SyntaxNode, scope: Scope): bigint | number {
  const text = textOf(node, scope).replaceAll("_", "");
  if (/j$/i.test(text)) throw new Unsupported("complex numbers", node);
  if (/^0(0*[1-9]\d*|[box])$/i.test(text)) throw syntaxError("invalid integer literal", node);
  return /^(0[box].*|\d+)$/i.test(text) ? BigInt(text) : Number(text);
}

/** Splits a string into pieces of text and, if it is an f-string, its replacement fields. */
export function parseString(node: SyntaxNode, scope: Scope): (string | SyntaxNode)[] {
  const text = textOf(node, scope);
  const [opening, prefix, quote] = /^(\w*)('''|"""|'|")/.exec(text)! as string[];
  if (/[br]/i.test(prefix!)) throw new Unsupported("bytes and raw strings", node);
  const end = node.to - quote!.length;
  const children = childrenOf(node);
  let from = node.from + opening!.length;
  // Lezer accepts a string that is still open at the end of its line.
  if (end < from || !text.endsWith(quote!) || children.some(({ to }) => to > end)) {
    throw syntaxError("unterminated string literal", node);
  }
  const pieces: (string | SyntaxNode)[] = [];
  const takeTextUpTo = (to: number): void => {
    const raw = textOf({ from, to }, scope);
    pieces.push(unescape(node.name === "String" ? raw : raw.replace(/([{}])\1/g, "$1"), node));
  };
  for (const field of children.filter(({ name }) => name === "FormatReplacement")) {
    takeTextUpTo(field.from);
    pieces.push(field);
    from = field.to;
  }
  takeTextUpTo(end);
  return pieces;
}

function unescape(text: string, span: Span): string {
  return text.replace(/\\(.)/gs, (escape: string, letter: string): string => {
    const character = ESCAPES[letter];
    if (character === undefined) throw new Unsupported(`the escape ${escape}`, span);
    return character;
  });
}
