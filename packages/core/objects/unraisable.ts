import type { GcObject } from "./gc_object.ts";

/** An error that had no caller to go to, as Python gives to `sys.unraisablehook`. */
export interface Unraisable {
  /** What was thrown. */
  readonly error: unknown;
  /** What was running, such as `the finalizer of <Node 0x400>`. */
  readonly source: string;
  /** The object concerned, borrowed, if there is one and it is still alive. */
  readonly object: GcObject | undefined;
}
