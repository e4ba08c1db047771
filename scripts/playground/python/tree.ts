// These helpers read Lezer's syntax tree, and know what the names in a program stand for.

import type { SyntaxNode } from "@lezer/common";
import { PythonError, Unsupported } from "./errors.ts";
import type { Span } from "./syntax.ts";

/** A scope holds what the parser must know about the code around a node. */
export interface Scope {
  readonly source: string;
  /** These are the names of the program's classes and functions. */
  readonly definitions: ReadonlySet<string>;
  /** These are the names that the program binds anywhere. They hide Python's built-in names. */
  readonly variables: ReadonlySet<string>;
  /** Inside a function, these are the names that it has declared `global` so far. */
  readonly globals?: Set<string>;
}

export const MODULES: readonly string[] = ["gc", "weakref", "sys"];
const BUILTINS: readonly string[] = ["print", "len", "repr", "range", "list", "dict", "set"];
const PUNCTUATION = /^([()[\]{},:;.]|Comment)$/;

const NO_BRANCHES = "programs here have no branches, and loop only with for over a range";
const NO_EXCEPTIONS = "exceptions cannot be raised or caught";
const NO_COMPREHENSIONS = "comprehensions and generators. Use a for loop with append";
const REASONS: Readonly<Record<string, string>> = {
  IfStatement: `if, because ${NO_BRANCHES}`,
  ConditionalExpression: `if, because ${NO_BRANCHES}`,
  MatchStatement: `match, because ${NO_BRANCHES}`,
  WhileStatement: `while, because ${NO_BRANCHES}`,
  BreakStatement: `break, because ${NO_BRANCHES}`,
  ContinueStatement: `continue, because ${NO_BRANCHES}`,
  TryStatement: `try, because ${NO_EXCEPTIONS}`,
  RaiseStatement: `raise, because ${NO_EXCEPTIONS}`,
  AssertStatement: "assert. Print the value instead",
  WithStatement: "with, because there are no context managers",
  ReturnStatement: "return. A function can store its result in a global or an attribute",
  PrintStatement: "Python 2's print statement. Write print(...) on every profile",
  DecoratedStatement: "decorators",
  LambdaExpression: "lambda. Define the callback with def",
  ComprehensionExpression: NO_COMPREHENSIONS,
  ArrayComprehensionExpression: NO_COMPREHENSIONS,
  DictionaryComprehensionExpression: NO_COMPREHENSIONS,
  SetComprehensionExpression: NO_COMPREHENSIONS,
  YieldStatement: NO_COMPREHENSIONS,
  YieldExpression: NO_COMPREHENSIONS,
  for: NO_COMPREHENSIONS,
  Slice: "slices, except in del items[:]",
  TypeDef: "type annotations",
  FormatSpec: "format specifications",
  "*": "packing and unpacking with *",
  "**": "packing and unpacking with **",
};

/** Returns the error for a kind of node that the playground does not run. */
export function unsupported(node: SyntaxNode, scope: Scope): Unsupported {
  const span = firstLineOf(node, scope.source);
  const reason = REASONS[node.name] ??
    `“${textOf(span, scope)}” is outside the playground's Python`;
  return new Unsupported(reason, span);
}

export function syntaxError(detail: string, span: Span): PythonError {
  return new PythonError("SyntaxError", detail, span);
}

/** Returns a node's children, without comments. */
export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (child.name !== "Comment") children.push(child);
  }
  return children;
}

/** Returns a node's children, without comments and punctuation. */
export function partsOf(node: SyntaxNode): SyntaxNode[] {
  return childrenOf(node).filter(({ name }) => !PUNCTUATION.test(name));
}

/** Splits a list of nodes at each node of one type. */
export function splitAt(nodes: readonly SyntaxNode[], separator: string): SyntaxNode[][] {
  const groups: SyntaxNode[][] = [[]];
  for (const node of nodes) {
    if (node.name === separator) groups.push([]);
    else groups.at(-1)!.push(node);
  }
  return groups.filter((group) => group.length > 0);
}

export function textOf({ from, to }: Span, { source }: Pick<Scope, "source">): string {
  return source.slice(from, to);
}

/** Returns a node's span, without the line break that ends a block. */
export function spanOf(node: Span, scope: Pick<Scope, "source">): Span {
  return { from: node.from, to: node.from + textOf(node, scope).trimEnd().length };
}

export function firstLineOf({ from, to }: Span, source: string): Span {
  const end = source.indexOf("\n", from);
  return { from, to: end < 0 ? to : Math.min(to, end) };
}

/** Returns whether a name stands for a module, class or function. None of those is on the heap. */
export function isReserved(name: string, { definitions }: Pick<Scope, "definitions">): boolean {
  return definitions.has(name) || MODULES.includes(name) || BUILTINS.includes(name);
}
