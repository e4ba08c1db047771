// A small interpreter with closures, `__del__`, weakrefs, dicts keyed by tuples and a `gc` module.
//
// Each statement runs in one `heap.scope`. Whatever the statement reads stays alive until it ends,
// and whatever it makes is given to `own`, so the evaluator counts no references itself.

import {
  type Atom,
  type Dict,
  type Gc,
  GcObject,
  type Heap,
  type KeyOptions,
  type Own,
  owned,
  owning,
  Tuple,
  type Value,
  type Weakref,
} from "@pygc/gc-api";

export type Expression =
  | ["atom", Atom]
  | ["name", string]
  | ["tuple", ...Expression[]]
  | ["item", dict: Expression, key: Expression]
  | ["call", callee: Expression, ...Expression[]];

export type Statement =
  | ["assign", names: string[], values: Expression[]]
  | ["setItem", dict: Expression, key: Expression, value: Expression]
  | ["def", name: string, parameters: string[], body: Statement[]]
  | ["evaluate" | "return", Expression];

/** The body of a function. It leaves its result in `frame.result`. */
type Code = (frame: Frame, args: Value[]) => void;

/** Python's rule for keys: two tuples are equal if their items are. */
const PYTHON_KEYS: KeyOptions = {
  hash: (key) => key instanceof Tuple ? [...key].map(PYTHON_KEYS.hash).join() : String(key),
  equals: (a, b) =>
    a instanceof Tuple && b instanceof Tuple
      ? a.size === b.size && [...a].every((item, i) => PYTHON_KEYS.equals(item, b.get(i)))
      : a === b,
};

class Frame extends owning(GcObject) {
  @owned
  accessor variables: Dict<string> | null = null;
  @owned
  accessor parent: Frame | null = null;
  @owned
  accessor result: Value = null;

  constructor(heap: Heap, parent: Frame | null) {
    super(heap);
    heap.scope((own) => this.variables = own(heap.dict<string>()));
    this.parent = parent;
  }

  lookUp(name: string): Value {
    if (this.variables!.has(name)) return this.variables!.get(name);
    if (this.parent) return this.parent.lookUp(name);
    throw new ReferenceError(`name '${name}' is not defined`);
  }

  /** The frame holds the closure and the closure holds the frame, which makes a cycle. */
  define(name: string, code: Code): void {
    this.heap.scope((own) => this.variables!.set(name, own(new Closure(this, code))));
  }
}

class Closure extends owning(GcObject) {
  @owned
  accessor frame: Frame | null = null;
  readonly #code: Code;

  constructor(frame: Frame, code: Code) {
    super(frame.heap);
    this.frame = frame;
    this.#code = code;
  }

  /** The result is read in the caller's scope, so it outlives the frame. */
  call(args: Value[]): Value {
    using frame = new Frame(this.heap, this.frame);
    this.#code(frame, args);
    const { result } = frame;
    frame.result = null;
    return result;
  }
}

function evaluate(expression: Expression, frame: Frame, own: Own): Value {
  const [kind, ...operands] = expression;
  if (kind === "atom") return expression[1];
  if (kind === "name") return frame.lookUp(expression[1]);
  const values = (operands as Expression[]).map((operand) => evaluate(operand, frame, own));
  if (kind === "tuple") return own(frame.heap.tuple(values));
  if (kind === "item") return (values[0] as Dict).get(values[1]);
  return (values[0] as Closure).call(values.slice(1));
}

function execute(statement: Statement, frame: Frame, own: Own): void {
  const valueOf = (expression: Expression) => evaluate(expression, frame, own);
  if (statement[0] === "assign") {
    const values = statement[2].map(valueOf);
    statement[1].forEach((name, i) => frame.variables!.set(name, values[i]));
  } else if (statement[0] === "setItem") {
    (valueOf(statement[1]) as Dict).set(valueOf(statement[2]), valueOf(statement[3]));
  } else if (statement[0] === "def") {
    const [, name, parameters, body] = statement;
    frame.define(name, (inner, args) => {
      parameters.forEach((parameter, i) => inner.variables!.set(parameter, args[i]));
      executeBlock(body, inner);
    });
  } else if (statement[0] === "return") frame.result = valueOf(statement[1]);
  else valueOf(statement[1]);
}

function executeBlock(statements: Statement[], frame: Frame): void {
  for (const statement of statements) {
    frame.heap.scope((own) => execute(statement, frame, own));
    if (statement[0] === "return") return;
  }
}

/** Runs a program that has `print`, `dict`, `object(__del__)`, `weakref`, `deref` and `collect`. */
export function run(gc: Gc<"3.12">, program: Statement[], print: (value: Value) => void): void {
  const { heap } = gc;
  const GuestObject = heap.defineClass("object", {
    finalize: (self) => heap.scope(() => void (self.get("__del__") as Closure).call([self])),
  });
  const builtins: Record<string, (own: Own, argument: Value) => Value> = {
    print: (_, value) => void print(value),
    dict: (own) => own(heap.dict([], PYTHON_KEYS)),
    object(own, finalizer) {
      const object = own(GuestObject.create());
      object.set("__del__", finalizer);
      return object;
    },
    weakref: (own, target) => own(heap.weakref(target as GcObject)),
    deref: (_, weakref) => (weakref as Weakref).deref() ?? null,
    collect: () => gc.collect(),
  };
  using globals = new Frame(heap, null);
  for (const [name, builtin] of Object.entries(builtins)) {
    globals.define(name, (frame, [argument]) => {
      heap.scope((own) => frame.result = builtin(own, argument));
    });
  }
  executeBlock(program, globals);
}
