import type { ProfileName } from "@pygc/gc-api";
import type { Capability } from "../adapter.ts";
import type { Scenario } from "../scenario/scenario.ts";

/** `documented` is what the documentation promises, and `cpython` is what CPython does besides. */
export type Tier = "documented" | "cpython";

/** One testable statement about the `gc` module. */
export interface Claim {
  /** It never changes. */
  readonly id: string;
  /** The statement. */
  readonly text: string;
  /** The documentation that makes it or, in the `cpython` tier, that leaves it open. */
  readonly link: string;
  /** Whether the documentation makes it. */
  readonly tier: Tier;
  /** The profiles of which it is true. */
  readonly profiles: readonly ProfileName[];
}

/** A scenario, and what a claim says that it must give. */
export interface Case extends Scenario {
  /** The id of its claim. */
  readonly claim: string;
  /** That of its claim. */
  readonly tier: Tier;
  /** Its claim's profiles, or some of them. */
  readonly profiles: readonly ProfileName[];
  /** A target that lacks any of these skips it. */
  readonly needs: readonly Capability[];
  /** Trace entries, in which a word may be `*` for any, or a range such as `1..9` or `5..`. */
  readonly expect: readonly string[];
  /** With `listed`, only the events that have the step and first word of an expected one count. */
  readonly match: "exact" | "listed";
  /** How CPython departs from its own documentation here, if it does. */
  readonly contradiction?: string;
  /** It holds only where objects die by count, so a target with no reference counts skips it. */
  readonly assumesRefcounting?: boolean;
  /** It needs a collection as soon as threshold 0 is passed, so a free-threaded Python skips it. */
  readonly assumesPromptCollection?: boolean;
  /** It holds only on a heap with no other objects, so a Python freezes its own first. */
  readonly assumesEmptyHeap?: boolean;
}

/** A short Python program that ends without an error if its claim holds. Only a Python runs it. */
export interface PythonCase
  extends Pick<Case, "id" | "claim" | "tier" | "profiles" | "needs" | "contradiction"> {
  readonly assumesRefcounting?: boolean;
  readonly assumesPromptCollection?: boolean;
  readonly source: string;
}

export type AnyCase = Case | PythonCase;
