import type { Handle } from "./handle.ts";

/** What users see as an `Unraisable`. */
export interface Fault {
  readonly error: unknown;
  readonly source: string;
  readonly object: Handle | undefined;
}

/** Where a heap sends its debug output, and the errors that no caller can catch. */
export interface Sinks {
  stderr(text: string): void;
  unraisableHook(fault: Fault): void;
}

/** Hands an error to the heap's hook. Never throws, and never loses an error. */
export function reportUnraisable(heap: Sinks, fault: Fault): void {
  try {
    heap.unraisableHook(fault);
  } catch (error) {
    printUnraisable(heap, fault);
    printUnraisable(heap, { error, source: "the unraisable hook", object: undefined });
  }
}

/** Writes to the heap's stderr or, should that throw, to the console. */
export function printUnraisable(heap: Sinks, { error, source }: Fault): void {
  const heading = `Exception ignored in ${source}:`;
  try {
    heap.stderr(`${heading}\n${describeError(error)}\n`);
  } catch (stderrError) {
    console.error(heading, error);
    console.error("Exception ignored in the stderr sink:", stderrError);
  }
}

/** Anything can be thrown, including values that refuse to become a string. */
export function describeThrown(error: unknown): string {
  try {
    return String(error);
  } catch {
    return "a value that cannot be printed";
  }
}

function describeError(error: unknown): string {
  const summary = describeThrown(error);
  const stack = error instanceof Error ? error.stack ?? "" : "";
  return stack.startsWith(summary) ? stack : `${summary}\n${stack}`.trimEnd();
}
