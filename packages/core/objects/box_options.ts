import type { Value } from "./gc_object.ts";

/** What a box does with its value. */
export interface BoxOptions<T> {
  /**
   * Frees the value. `true` stands for the value's own `Symbol.asyncDispose` or `Symbol.dispose`.
   * It runs once, after the finalizers, and before that of any box that this one reaches, unless
   * that box reaches this one too. If it returns a promise, those boxes wait until that settles.
   */
  readonly dispose?: ((value: T) => unknown) | boolean;
  /** What the value or `dispose` uses. The box takes a reference to each, as `hold` does. */
  readonly holds?: Iterable<Value>;
  /**
   * The bytes that the value holds outside the heap. They bring automatic collections on sooner.
   */
  readonly weight?: number;
}

interface CheckedOptions<T> {
  readonly dispose: ((value: T) => unknown) | undefined;
  readonly holds: Iterable<Value>;
  readonly weight: number;
}

/** Where the engine lacks these symbols, compiled `using` looks for the registered ones. */
const DISPOSE_METHODS = [
  Symbol.asyncDispose,
  Symbol.for("Symbol.asyncDispose"),
  Symbol.dispose,
  Symbol.for("Symbol.dispose"),
].filter((symbol) => symbol !== undefined);

export function checkBoxOptions<T>(value: T, options: BoxOptions<T>): CheckedOptions<T> {
  if (typeof options !== "object" || options === null) {
    throw new TypeError("a box's options must be an object, such as { dispose }");
  }
  const { dispose = false, holds = [], weight = 0 } = options;
  for (const name in dispose ? {} : options) {
    if (typeof options[name as "dispose"] !== "function") continue;
    throw new TypeError(`a box has no option '${name}'. The function that frees it is 'dispose'`);
  }
  if (typeof dispose !== "function" && typeof dispose !== "boolean") {
    throw new TypeError(`a box's dispose must be a function or true, not a ${typeof dispose}`);
  }
  const disposer = dispose === true ? ownDisposer(value) : dispose || undefined;
  return { dispose: disposer, holds: checkHolds(holds), weight: checkWeight(weight) };
}

export function checkWeight(bytes: number): number {
  if (Number.isFinite(bytes) && bytes >= 0) return bytes;
  throw new RangeError(`a box's weight must be a number of bytes, not ${String(bytes)}`);
}

function checkHolds(holds: Iterable<Value>): Iterable<Value> {
  if (typeof holds === "object" && holds !== null && Symbol.iterator in holds) return holds;
  throw new TypeError("a box's holds must be an array of heap objects, such as [connection]");
}

function ownDisposer<T>(value: T): (value: T) => unknown {
  const members = Object(value) as Record<symbol, unknown>;
  const method = DISPOSE_METHODS.map((symbol) => members[symbol]).find((each) => each != null);
  if (typeof method === "function") return (self) => method.call(self);
  throw new TypeError(
    "dispose: true needs a value with a Symbol.asyncDispose or Symbol.dispose method. " +
      "For another, pass a function, such as { dispose: (value) => value.close() }",
  );
}
