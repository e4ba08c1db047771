// These errors stop a statement, either while it is parsed or while it runs.

import type { Span } from "./syntax.ts";

/** The message of a `ProgramError` is shown to the user at its span. */
export class ProgramError extends Error {
  /** An error that is thrown without a span gets that of the innermost running statement. */
  span?: Span;

  constructor(message: string, span?: Span) {
    super(message);
    this.span = span && { from: span.from, to: span.to };
  }
}

/** A `PythonError` stands for an exception that CPython raises too. */
export class PythonError extends ProgramError {
  constructor(type: string, detail: string, span?: Span) {
    super(`${type}: ${detail}`, span);
  }
}

/** An `Unsupported` error marks valid Python that the playground does not run. */
export class Unsupported extends ProgramError {
  constructor(reason: string, span?: Span) {
    super(`Not supported: ${reason}.`, span);
  }
}

/** A `LimitExceeded` error ends a program that asks for too much. */
export class LimitExceeded extends ProgramError {
  constructor(limit: string, span?: Span) {
    super(`Stopped: the limit is ${limit}.`, span);
  }
}
