// These types describe the part of Python that the playground runs.

/** A span is a range of offsets in a program's text. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A diagnostic is a message that the editor shows at a place in the program. */
export interface Diagnostic extends Span {
  readonly message: string;
}

/** A Python `int` is a bigint, a `float` is a number, and `None` is null. */
export type Constant = bigint | number | string | boolean | null;

export const OPERATORS = [
  "+",
  "-",
  "*",
  "|",
  "<",
  "<=",
  ">",
  ">=",
  "==",
  "!=",
  "is",
  "is not",
  "in",
  "not in",
] as const;
export type Operator = typeof OPERATORS[number];

/** A target is an expression that can be assigned to or deleted. */
export type Target =
  & Span
  & (
    | { kind: "name"; name: string }
    | { kind: "attribute"; object: Expression; name: string }
    | { kind: "item"; object: Expression; key: Expression }
  );

export type Expression =
  | Target
  | Span
    & (
      | { kind: "constant"; value: Constant }
      | { kind: "formatString"; parts: Expression[] }
      /** The items of a dict are its keys and values in turn. */
      | { kind: "list" | "tuple" | "set" | "dict"; items: Expression[] }
      | { kind: "operation"; operator: Operator; operands: [Expression, Expression] }
      | { kind: "callBuiltin"; name: "print" | "len" | "repr"; args: Expression[] }
      | { kind: "callDefinition"; name: string; args: Expression[] }
      | { kind: "callMethod"; object: Expression; name: string; args: Expression[] }
      | { kind: "callValue"; callee: Expression; args: Expression[] }
      | { kind: "gcAttribute"; name: string }
      | { kind: "gcCall"; name: string; args: Expression[] }
      | { kind: "gcCallback"; action: "append" | "remove"; callback: string }
      | { kind: "weakref"; target: Expression; callback?: string }
      | { kind: "getrefcount"; object: Expression }
    );

export interface FunctionDefinition {
  readonly kind: "def";
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: readonly Statement[];
}

export interface ClassDefinition {
  readonly kind: "class";
  readonly name: string;
  readonly slots?: readonly string[];
  readonly initializer?: FunctionDefinition;
  readonly finalizer?: FunctionDefinition;
}

export type Statement =
  & Span
  & (
    | FunctionDefinition
    | ClassDefinition
    | { kind: "import"; modules: string[] }
    /** Each row has one target for each value: `a = b = 1` has two rows, and `a, b = 1, 2` one. */
    | { kind: "assign"; rows: Target[][]; values: Expression[] }
    | { kind: "del"; targets: (Target | { kind: "allItems"; object: Expression })[] }
    | { kind: "for"; target: Target; range: Expression[]; body: Statement[] }
    | { kind: "expression"; value: Expression }
    | { kind: "pass" }
  );
