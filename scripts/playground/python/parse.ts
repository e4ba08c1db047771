// The parser reads a program with Lezer, and marks all that the playground cannot run.

import type { SyntaxNode, Tree } from "@lezer/common";
import { parser } from "@lezer/python";
import { LimitExceeded, type ProgramError, Unsupported } from "./errors.ts";
import { parseBlock } from "./parse_statement.ts";
import type { Diagnostic, Statement } from "./syntax.ts";
import { firstLineOf, isReserved, syntaxError, textOf } from "./tree.ts";

const MAX_CHARACTERS = 10_000;
const MAX_STATEMENTS = 1000;
/** The parser and the interpreter recurse once for each level of the syntax tree. */
const MAX_TREE_DEPTH = 50;

export interface ParsedProgram {
  /** These are the top-level statements that come before the first diagnostic. */
  readonly statements: readonly Statement[];
  readonly diagnostics: readonly Diagnostic[];
}

export function parse(source: string): ParsedProgram {
  const errors: ProgramError[] = [];
  const { tree, text } = wellFormedStartOf(source, errors);
  const definitions = definitionsIn(tree, text, errors);
  const variables = variablesIn(tree, text);
  const statements = parseBlock(tree.topNode, { source: text, definitions, variables, errors });
  const excess = statements[MAX_STATEMENTS];
  if (excess) errors.push(new LimitExceeded("1,000 steps", firstLineOf(excess, text)));
  const diagnostics = errors.map(({ span, message }) => ({ ...span!, message }))
    .sort((a, b) => a.from - b.from);
  const end = diagnostics[0]?.from ?? Infinity;
  return { statements: statements.filter(({ to }) => to <= end), diagnostics };
}

/**
 * Parses the text before the first top-level statement that has a syntax error. What follows such
 * an error is left unread, because Lezer can only guess at its structure.
 */
function wellFormedStartOf(source: string, errors: ProgramError[]): { tree: Tree; text: string } {
  if (source.length > MAX_CHARACTERS) {
    errors.push(new LimitExceeded("10,000 characters of code", { from: 0, to: 0 }));
    return { tree: parser.parse("pass"), text: "pass" };
  }
  for (let text = source;;) {
    const tree = parser.parse(text);
    const fault = firstFaultIn(tree.topNode, 0);
    // Lezer also finds an error in a text that has no statement.
    if (!fault || text === "") return { tree, text };
    const span = firstLineOf(fault, text);
    if (text === source) {
      errors.push(
        fault.type.isError
          ? syntaxError("invalid syntax", span)
          : new LimitExceeded(`${MAX_TREE_DEPTH} levels of nesting`, span),
      );
    }
    let statement = fault;
    while (!statement.parent!.type.isTop) statement = statement.parent!;
    const end = Math.min(statement.from, text.length - 1);
    text = text.slice(0, text.slice(0, end).lastIndexOf("\n") + 1);
  }
}

function firstFaultIn(node: SyntaxNode, depth: number): SyntaxNode | undefined {
  if (node.type.isError || depth > MAX_TREE_DEPTH) return node;
  for (let child = node.firstChild; child; child = child.nextSibling) {
    const fault = firstFaultIn(child, depth + 1);
    if (fault) return fault;
  }
  return undefined;
}

function definitionsIn(tree: Tree, source: string, errors: ProgramError[]): Set<string> {
  const definitions = new Set<string>();
  for (const statement of tree.topNode.getChildren("Statement")) {
    if (!/^(Class|Function)Definition$/.test(statement.name)) continue;
    const node = statement.getChild("VariableName")!;
    const name = textOf(node, { source });
    if (isReserved(name, { definitions })) {
      errors.push(new Unsupported(`a second definition of ${name}`, node));
    }
    definitions.add(name);
  }
  return definitions;
}

function variablesIn(tree: Tree, source: string): Set<string> {
  const variables = new Set<string>();
  tree.iterate({
    enter({ node }): void {
      const isBound = node.name === "VariableName" && node.nextSibling !== null &&
        /^(AssignStatement|ForStatement|ParamList)$/.test(node.parent!.name);
      if (isBound) variables.add(textOf(node, { source }));
    },
  });
  return variables;
}
