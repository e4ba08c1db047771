// These functions turn Lezer's nodes into statements, and refuse what the playground cannot run.

import type { SyntaxNode } from "@lezer/common";
import { ProgramError, PythonError, Unsupported } from "./errors.ts";
import { argumentsOf, parseExpression, parseExpressionList } from "./parse_expression.ts";
import type {
  ClassDefinition,
  Expression,
  FunctionDefinition,
  Statement,
  Target,
} from "./syntax.ts";
import {
  childrenOf,
  firstLineOf,
  isReserved,
  MODULES,
  partsOf,
  type Scope,
  spanOf,
  splitAt,
  syntaxError,
  textOf,
  unsupported,
} from "./tree.ts";

/** The parser adds each error to `errors` and goes on, so that the editor can mark them all. */
export interface BlockScope extends Scope {
  readonly errors: ProgramError[];
}

const LOCAL_VARIABLES = "local variables, because the order of their release depends on the " +
  "version of CPython. Use an attribute, or declare the name global";

export function parseBlock(block: SyntaxNode, scope: BlockScope): Statement[] {
  return mapStatements(block, scope, (node) => parseStatement(node, scope));
}

function mapStatements<T>(
  block: SyntaxNode,
  scope: BlockScope,
  parse: (node: SyntaxNode) => T,
): T[] {
  const indentOf = ({ from }: SyntaxNode): string =>
    scope.source.slice(scope.source.slice(0, from).lastIndexOf("\n") + 1, from);
  const lines = partsOf(block);
  const indent = block.type.isTop ? "" : lines[0] && indentOf(lines[0]);
  return lines.flatMap((line) =>
    (line.name === "StatementGroup" ? partsOf(line) : [line]).flatMap((node) => {
      try {
        // Lezer accepts a line whose indentation matches no block.
        if (indentOf(line) === indent) return [parse(node)];
        const span = firstLineOf(line, scope.source);
        throw new PythonError("IndentationError", "this line is not aligned with its block", span);
      } catch (error) {
        if (!(error instanceof ProgramError)) throw error;
        scope.errors.push(error);
        return [];
      }
    })
  );
}

function parseStatement(node: SyntaxNode, scope: BlockScope): Statement {
  const span = spanOf(node, scope);
  const children = childrenOf(node);
  switch (node.name) {
    case "PassStatement":
      return { ...span, kind: "pass" };
    case "ExpressionStatement":
      return { ...span, kind: "expression", value: parseExpressionList(children, scope) };
    case "AssignStatement":
      return parseAssignment(node, scope);
    case "UpdateStatement":
      return parseUpdate(node, scope);
    case "DeleteStatement":
      return parseDeletion(node, scope);
    case "ForStatement":
      return parseLoop(node, scope);
    case "ImportStatement": {
      const modules = splitAt(children.slice(1), ",")
        .map((words) => words.map((word) => textOf(word, scope)).join(" "));
      if (modules.every((name) => MODULES.includes(name)) && !scope.globals) {
        return { ...span, kind: "import", modules };
      }
      const reason =
        "this import. Write import gc, import weakref or import sys, outside functions";
      throw new Unsupported(reason, span);
    }
    case "ScopeStatement":
      if (children[0]!.name !== "global") throw unsupported(node, scope);
      for (const name of partsOf(node).slice(1)) scope.globals?.add(textOf(name, scope));
      return { ...span, kind: "pass" };
    case "ClassDefinition":
    case "FunctionDefinition": {
      const name = node.getChild("VariableName")!;
      if (!node.parent!.type.isTop) {
        throw new Unsupported("a class or function inside a loop or a function", name);
      }
      const parse = node.name === "ClassDefinition" ? parseClass : parseFunction;
      return { ...span, ...parse(node, scope) };
    }
    default:
      throw unsupported(node, scope);
  }
}

function toTarget(expression: Expression, scope: Scope): Target {
  switch (expression.kind) {
    case "name":
      if (scope.globals?.has(expression.name) === false) {
        throw new Unsupported(LOCAL_VARIABLES, expression);
      }
      return expression;
    case "attribute":
    case "item":
      return expression;
    case "tuple":
    case "list":
      throw new Unsupported("unpacking, except in the form a, b = x, y", expression);
    case "gcAttribute":
      throw new Unsupported("replacing or deleting an attribute of gc", expression);
    default:
      throw syntaxError("cannot assign to or delete this expression", expression);
  }
}

function parseAssignment(node: SyntaxNode, scope: Scope): Statement {
  const targets = splitAt(childrenOf(node), "AssignOp")
    .map((nodes) => parseExpressionList(nodes, scope));
  const value = targets.pop()!;
  const itemsOf = (each: Expression): Expression[] => each.kind === "tuple" ? each.items : [];
  const count = itemsOf(value).length;
  // CPython builds no tuple for `a, b = b, a`.
  const isParallel = count > 0 && targets.every((each) => itemsOf(each).length === count);
  const rows = targets.map((each) => isParallel ? itemsOf(each) : [each])
    .map((row) => row.map((each) => toTarget(each, scope)));
  const values = isParallel ? itemsOf(value) : [value];
  return { ...spanOf(node, scope), kind: "assign", rows, values };
}

/** Parses `n += 1` as `n = n + 1`. The two are alike, since `+` takes only numbers and strings. */
function parseUpdate(node: SyntaxNode, scope: Scope): Statement {
  const span = spanOf(node, scope);
  const [left, symbol, ...right] = childrenOf(node) as [SyntaxNode, SyntaxNode];
  const operator = textOf(symbol, scope).slice(0, -1);
  if (left.name !== "VariableName" || operator !== "+" && operator !== "-") {
    throw new Unsupported("augmented assignment, except += and -= on a variable", span);
  }
  const target = toTarget(parseExpression(left, scope), scope);
  const operands: [Expression, Expression] = [target, parseExpressionList(right, scope)];
  const value: Expression = { ...span, kind: "operation", operator, operands };
  return { ...span, kind: "assign", rows: [[target]], values: [value] };
}

function parseDeletion(node: SyntaxNode, scope: Scope): Statement {
  const targets = partsOf(node).slice(1).map((part) => {
    const subscript = part.getChild("Subscript");
    return subscript && /^\[\s*:\s*\]$/.test(textOf(subscript, scope))
      ? { kind: "allItems" as const, object: parseExpression(part.firstChild!, scope) }
      : toTarget(parseExpression(part, scope), scope);
  });
  return { ...spanOf(node, scope), kind: "del", targets };
}

function parseLoop(node: SyntaxNode, scope: BlockScope): Statement {
  const children = childrenOf(node);
  const [, variable, , call, body] = children;
  const isOverRange = children.length === 5 && call!.name === "CallExpression" &&
    textOf(call!.firstChild!, scope) === "range";
  if (!isOverRange) {
    const head = firstLineOf(node, scope.source);
    throw new Unsupported("this loop. Write for name in range(...), with no else", head);
  }
  return {
    ...spanOf(node, scope),
    kind: "for",
    target: toTarget(parseExpression(variable!, scope), scope),
    range: argumentsOf(call!, scope).map((each) => parseExpression(each, scope)),
    body: parseBlock(body!, scope),
  };
}

function parseFunction(node: SyntaxNode, scope: BlockScope): FunctionDefinition {
  const extra = childrenOf(node).find(({ name }) => /^(async|TypeDef|TypeParamList)$/.test(name));
  if (extra) throw unsupported(extra, scope);
  const parameters = partsOf(node.getChild("ParamList")!).map((part) => {
    if (part.name === "AssignOp") throw new Unsupported("default values of parameters", part);
    if (part.name !== "VariableName") throw unsupported(part, scope);
    const name = textOf(part, scope);
    if (isReserved(name, scope)) throw new Unsupported(`a parameter that hides ${name}`, part);
    return name;
  });
  const globals = new Set<string>();
  const body = parseBlock(node.getChild("Body")!, { ...scope, globals });
  const name = node.getChild("VariableName")!;
  if (new Set([...parameters, ...globals]).size < parameters.length + globals.size) {
    throw syntaxError("a parameter is repeated, or is declared global", name);
  }
  return { kind: "def", name: textOf(name, scope), parameters, body };
}

function parseClass(node: SyntaxNode, scope: BlockScope): ClassDefinition {
  const [, name, ...bases] = childrenOf(node).slice(0, -1);
  const base = bases.find((each) => !/^\(\s*(object\s*)?\)$/.test(textOf(each, scope)));
  if (base) throw new Unsupported("base classes other than object", base);
  const members = mapStatements(node.lastChild!, scope, (member) => parseMember(member, scope));
  return Object.assign({ kind: "class", name: textOf(name!, scope) }, ...members);
}

function parseMember(node: SyntaxNode, scope: BlockScope): Partial<ClassDefinition> {
  const isDocstring = node.name === "ExpressionStatement" && node.firstChild!.name === "String";
  if (isDocstring || node.name === "PassStatement") return {};
  const name = textOf(node.getChild("VariableName") ?? node, scope);
  if (node.name === "FunctionDefinition") {
    if (name === "__init__") return { initializer: parseFunction(node, scope) };
    if (name === "__del__") return { finalizer: parseFunction(node, scope) };
  }
  if (node.name === "AssignStatement" && name === "__slots__") {
    return { slots: slotsIn(parseExpressionList(childrenOf(node).slice(2), scope)) };
  }
  const reason = "members of a class other than __init__, __del__ and __slots__";
  throw new Unsupported(reason, firstLineOf(node, scope.source));
}

function slotsIn(value: Expression): string[] {
  return (value.kind === "tuple" || value.kind === "list" ? value.items : [value]).map((item) => {
    const name = item.kind === "constant" && item.value;
    if (typeof name === "string" && name !== "__dict__") return name;
    throw new Unsupported("this slot. List the slots as strings, without __dict__", item);
  });
}
