import type { Heap } from "./heap.ts";
import type { GcObject } from "./objects/gc_object.ts";

/** An error that had no caller to go to, as Python gives to `sys.unraisablehook`. */
export interface Unraisable {
  /** What was thrown. */
  readonly error: unknown;
  /** What was running, such as `the finalizer of <Node 0x400>`. */
  readonly source: string;
  /** The object concerned, borrowed, if there is one and it is still alive. */
  readonly object: GcObject | undefined;
}

/** Hands an error to the heap's hook. Never throws, and never loses an error. */
export function reportUnraisable(heap: Heap, unraisable: Unraisable): void {
  try {
    heap.unraisableHook(unraisable);
  } catch (error) {
    printUnraisable(heap, unraisable);
    printUnraisable(heap, { error, source: "the unraisable hook", object: undefined });
  }
}

/** Writes to the heap's stderr or, should that throw, to the console. */
export function printUnraisable(heap: Heap, { error, source }: Unraisable): void {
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
