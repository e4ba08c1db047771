// These types describe a run of a program on one profile, whether it is typed or a scenario.

import type { Diagnostic } from "../python/syntax.ts";

/**
 * An area is the part of a picture that an object is drawn in. Python 2.7 can only tell whether an
 * object is tracked, and 2.2 cannot even tell that.
 */
export type Area =
  | "generation 0"
  | "generation 1"
  | "generation 2"
  | "young"
  | "old"
  | "frozen"
  | "untracked"
  | "tracked"
  | "heap";

export interface DrawnObject {
  /** The id is the same on both profiles, and is never used again. */
  readonly id: string;
  readonly label: string;
  readonly type: string;
  readonly refcount: number;
  readonly area: Area;
  /** The roots are the variables that hold the object, and `gc.garbage` if that does. */
  readonly roots: readonly string[];
  /** An object is garbage if no root reaches it. */
  readonly isGarbage: boolean;
  /** These are the ids of the drawn objects that this one refers to. */
  readonly references: readonly string[];
  readonly weakTarget?: string;
}

/** A frame describes one step, and the heap after it. */
export interface Frame {
  readonly objects: readonly DrawnObject[];
  /** This many live objects are not drawn. */
  readonly undrawn: number;
  readonly events: readonly string[];
  /** The step printed this text. */
  readonly output: string;
  /** The program ended in this step with this error. */
  readonly error?: string;
}

export interface Run {
  /** A picture shows these areas even while they are empty. */
  readonly areas: readonly Area[];
  /** Each step that ran has one frame. */
  readonly frames: readonly Frame[];
  readonly diagnostics: readonly Diagnostic[];
}
