// A small functional language, and the one program that the benchmark runs in it.

export interface Lambda {
  readonly kind: "lambda";
  readonly parameters: readonly string[];
  readonly body: Expression;
}

export type Expression =
  | Lambda
  | { readonly kind: "constant"; readonly value: number | null }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "head" | "tail"; readonly pair: Expression }
  | { readonly kind: "add" | "pair"; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "call"; readonly callee: Expression; readonly values: readonly Expression[] }
  /** Zero and the empty list are false. */
  | {
    readonly kind: "if";
    readonly test: Expression;
    readonly yes: Expression;
    readonly no: Expression;
  }
  /** The value sees its own name, so a function defined here is in a cycle with its scope. */
  | {
    readonly kind: "let";
    readonly name: string;
    readonly value: Expression;
    readonly body: Expression;
  };

type Term = Expression | string | number | null;

function term(value: Term): Expression {
  if (typeof value === "string") return { kind: "variable", name: value };
  return typeof value === "number" || value === null ? { kind: "constant", value } : value;
}

const part = (kind: "head" | "tail") => (pair: Term) => term({ kind, pair: term(pair) });
const binary = (kind: "add" | "pair") => (left: Term, right: Term) =>
  term({ kind, left: term(left), right: term(right) });
const [head, tail, add, pair] = [part("head"), part("tail"), binary("add"), binary("pair")];
const lambda = (parameters: string[], body: Term) =>
  term({ kind: "lambda", parameters, body: term(body) });
const call = (callee: Term, ...values: Term[]) =>
  term({ kind: "call", callee: term(callee), values: values.map(term) });
const when = (test: Term, yes: Term, no: Term) =>
  term({ kind: "if", test: term(test), yes: term(yes), no: term(no) });

const LENGTH = 20;

const DEFINITIONS = {
  range: lambda(["n"], when("n", pair("n", call("range", add("n", -1))), null)),
  map: lambda(
    ["f", "list"],
    when("list", pair(call("f", head("list")), call("map", "f", tail("list"))), null),
  ),
  sum: lambda(["list"], when("list", add(head("list"), call("sum", tail("list"))), 0)),
  adder: lambda(["k"], lambda(["x"], add("x", "k"))),
};

/** Adds `k` to each of 1 to 20 and sums them. Each run leaves its definitions as cyclic garbage. */
export function program(k: number): Expression {
  return Object.entries(DEFINITIONS).reduceRight(
    (body, [name, value]) => term({ kind: "let", name, value, body }),
    call("sum", call("map", call("adder", k), call("range", LENGTH))),
  );
}

/** What {@linkcode program} must come to. */
export function answer(k: number): number {
  return LENGTH * (LENGTH + 1) / 2 + LENGTH * k;
}
