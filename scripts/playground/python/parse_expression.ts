// These functions turn Lezer's nodes into expressions, and refuse what the playground cannot run.

import type { SyntaxNode } from "@lezer/common";
import { Unsupported } from "./errors.ts";
import { parseNumber, parseString } from "./parse_literals.ts";
import { type Constant, type Expression, OPERATORS, type Span } from "./syntax.ts";
import {
  childrenOf,
  isReserved,
  MODULES,
  partsOf,
  type Scope,
  spanOf,
  splitAt,
  textOf,
  unsupported,
} from "./tree.ts";

/** Python has these built-in names and the playground lacks them, so a NameError would mislead. */
const OTHER_BUILTINS: readonly string[] = `abs all any ascii bin bool breakpoint bytearray bytes
  callable chr classmethod compile complex delattr dir divmod enumerate eval exec exit filter float
  format frozenset getattr globals hasattr hash help hex id input int isinstance issubclass iter
  locals map max memoryview min next object oct open ord pow property quit reversed round setattr
  slice sorted staticmethod str sum super tuple type vars xrange zip`.split(/\s+/);

export function parseExpression(node: SyntaxNode, scope: Scope): Expression {
  const span = spanOf(node, scope);
  const parts = partsOf(node);
  const constant = (value: Constant): Expression => ({ ...span, kind: "constant", value });
  const items = (): Expression[] => parts.map((part) => parseExpression(part, scope));
  switch (node.name) {
    case "None":
      return constant(null);
    case "Boolean":
      return constant(textOf(node, scope) === "True");
    case "Number":
      return constant(parseNumber(node, scope));
    case "String":
    case "FormatString":
      return parseStrings([node], span, scope);
    case "ContinuedString":
      return parseStrings(parts, span, scope);
    case "VariableName":
      return { ...span, kind: "name", name: parseVariable(node, scope) };
    case "ParenthesizedExpression":
      return items()[0]!;
    case "ArrayExpression":
      return { ...span, kind: "list", items: items() };
    case "TupleExpression":
      return { ...span, kind: "tuple", items: items() };
    case "SetExpression":
      return { ...span, kind: "set", items: items() };
    case "DictionaryExpression":
      return { ...span, kind: "dict", items: items() };
    case "UnaryExpression": {
      const isNegative = textOf(parts[0]!, scope) === "-" && parts[1]!.name === "Number";
      if (isNegative) return constant(-parseNumber(parts[1]!, scope));
      throw new Unsupported(`the unary operator ${textOf(parts[0]!, scope)}`, parts[0]);
    }
    case "BinaryExpression":
      return parseOperation(node, scope);
    case "MemberExpression":
      return parseMember(node, scope);
    case "CallExpression":
      return parseCall(node, scope);
    default:
      throw unsupported(node, scope);
  }
}

/** Parses expressions with commas between them. As in Python, any comma makes them a tuple. */
export function parseExpressionList(nodes: readonly SyntaxNode[], scope: Scope): Expression {
  const items = nodes.filter(({ name }) => name !== ",")
    .map((node) => parseExpression(node, scope));
  if (nodes.length === 1) return items[0]!;
  return { from: nodes[0]!.from, to: nodes.at(-1)!.to, kind: "tuple", items };
}

/** Returns a call's arguments. `keyword` is the one name that a sole argument may be given by. */
export function argumentsOf(call: SyntaxNode, scope: Scope, keyword?: string): SyntaxNode[] {
  const groups = splitAt(childrenOf(call.lastChild!).slice(1, -1), ",");
  return groups.map(([first, second, third, ...rest]) => {
    if (!second) return first!;
    if (second.name !== "AssignOp") throw unsupported(third ? second : first!, scope);
    if (groups.length === 1 && rest.length === 0 && textOf(first!, scope) === keyword) {
      return third!;
    }
    throw new Unsupported("keyword arguments, except generation= in gc's functions", first);
  });
}

function parseVariable(node: SyntaxNode, scope: Scope): string {
  const name = textOf(node, scope);
  if (isReserved(name, scope)) {
    const reason = name === "range"
      ? "range outside the head of a for loop"
      : `${name} as a variable, because modules, classes and functions are not on the heap`;
    throw new Unsupported(reason, node);
  }
  if (!scope.variables.has(name) && (OTHER_BUILTINS.includes(name) || /^__.+__$/.test(name))) {
    throw new Unsupported(`the built-in ${name}. There are print, len and repr`, node);
  }
  return name;
}

function parseStrings(nodes: readonly SyntaxNode[], span: Span, scope: Scope): Expression {
  const pieces = nodes.flatMap((node) => parseString(node, scope));
  if (pieces.every((piece) => typeof piece === "string")) {
    return { ...span, kind: "constant", value: pieces.join("") };
  }
  const parts = pieces.map((piece): Expression => {
    if (typeof piece === "string") return { ...span, kind: "constant", value: piece };
    const [first, ...options] = childrenOf(piece).slice(1, -1);
    const value = parseExpression(first!, scope);
    const other = options.find((option) => textOf(option, scope) !== "!r");
    if (other) throw new Unsupported("options in an f-string's field, except !r", other);
    return options.length > 0
      ? { ...span, kind: "callBuiltin", name: "repr", args: [value] }
      : value;
  });
  return { ...span, kind: "formatString", parts };
}

function parseOperation(node: SyntaxNode, scope: Scope): Expression {
  const [left, ...words] = childrenOf(node);
  const right = words.pop()!;
  const text = words.map((word) => textOf(word, scope)).join(" ");
  const operator = OPERATORS.find((each) => each === text);
  if (!operator) {
    throw new Unsupported(`the operator ${text}. There are ${OPERATORS.join(", ")}`, words[0]);
  }
  if (isComparison(node) && isComparison(left!)) throw new Unsupported("chained comparisons", node);
  const operands: [Expression, Expression] = [
    parseExpression(left!, scope),
    parseExpression(right, scope),
  ];
  return { ...spanOf(node, scope), kind: "operation", operator, operands };
}

function isComparison(node: SyntaxNode): boolean {
  return node.name === "BinaryExpression" && !/^(Arith|Bit)Op$/.test(childrenOf(node)[1]!.name);
}

function parseMember(node: SyntaxNode, scope: Scope): Expression {
  const span = spanOf(node, scope);
  const [owner, member] = partsOf(node) as [SyntaxNode, SyntaxNode];
  if (member.name === "Subscript") {
    const key = parseExpressionList(childrenOf(member).slice(1, -1), scope);
    return { ...span, kind: "item", object: parseExpression(owner, scope), key };
  }
  const [ownerText, name] = [textOf(owner, scope), textOf(member, scope)];
  if (name.startsWith("__")) throw new Unsupported("attributes that start with __", member);
  if (ownerText === "gc") {
    if (name !== "callbacks") return { ...span, kind: "gcAttribute", name };
    throw new Unsupported("gc.callbacks, except with append and remove", node);
  }
  if (MODULES.includes(ownerText)) {
    const reason = `${ownerText}.${name}. Beside gc, a program can call weakref.ref and ` +
      "sys.getrefcount";
    throw new Unsupported(reason, node);
  }
  return { ...span, kind: "attribute", object: parseExpression(owner, scope), name };
}

function parseCall(node: SyntaxNode, scope: Scope): Expression {
  const span = spanOf(node, scope);
  const callee = node.firstChild!;
  const name = textOf(callee, scope);
  const takesGeneration = name === "gc.collect" || name === "gc.get_objects";
  const nodes = argumentsOf(node, scope, takesGeneration ? "generation" : undefined);
  const args = (): Expression[] => nodes.map((each) => parseExpression(each, scope));
  const expectArguments = (least: number, most: number, form: string): void => {
    if (nodes.length >= least && nodes.length <= most) return;
    throw new Unsupported(`this form of ${name}. Write ${name}(${form})`, node);
  };
  switch (name) {
    case "print":
    case "len":
    case "repr":
      return { ...span, kind: "callBuiltin", name, args: args() };
    case "list":
    case "dict":
    case "set":
      expectArguments(0, 0, "");
      return { ...span, kind: name, items: [] };
    case "weakref.ref": {
      expectArguments(1, 2, "object, callback");
      const target = parseExpression(nodes[0]!, scope);
      return {
        ...span,
        kind: "weakref",
        target,
        callback: nodes[1] && callbackOf(nodes[1], scope),
      };
    }
    case "sys.getrefcount":
      expectArguments(1, 1, "object");
      if (!scope.globals) return { ...span, kind: "getrefcount", object: args()[0]! };
      throw new Unsupported(`${name} in a function, where it counts CPython's own stack`, node);
    case "gc.callbacks.append":
    case "gc.callbacks.remove": {
      expectArguments(1, 1, "callback");
      const action = name.endsWith("append") ? "append" : "remove";
      return { ...span, kind: "gcCallback", action, callback: callbackOf(nodes[0]!, scope) };
    }
  }
  if (scope.definitions.has(name)) return { ...span, kind: "callDefinition", name, args: args() };
  const value = parseExpression(callee, scope);
  if (value.kind === "gcAttribute") {
    return { ...span, kind: "gcCall", name: value.name, args: args() };
  }
  if (value.kind === "attribute") return { ...value, ...span, kind: "callMethod", args: args() };
  return { ...span, kind: "callValue", callee: value, args: args() };
}

function callbackOf(node: SyntaxNode, scope: Scope): string {
  const name = textOf(node, scope);
  if (scope.definitions.has(name)) return name;
  throw new Unsupported("this callback. Name a function that is defined with def", node);
}
