import type { ProfileName } from "@pygc/gc-api";
import type { Capability } from "../adapter.ts";
import type { Scenario } from "../scenario/scenario.ts";

/** `documented` is what the documentation promises, and `cpython` is what CPython does besides. */
export type Tier = "documented" | "cpython";

/** One testable statement about the `gc` module. */
export interface Claim {
  /** The claim's id, which never changes. */
  readonly id: string;
  /** The statement, in a sentence or two. */
  readonly text: string;
  /**
   * A link to the documentation that makes the statement, or that leaves the matter unspecified.
   */
  readonly link: string;
  /** Whether the documentation promises the behaviour. */
  readonly tier: Tier;
  /** The profiles for which the statement is true. */
  readonly profiles: readonly ProfileName[];
}

/** A scenario, with the events that it must produce if its claim holds. */
export interface Case extends Scenario {
  /** The id of its claim. */
  readonly claim: string;
  /** The tier of its claim. */
  readonly tier: Tier;
  /** Its claim's profiles, or some of them. */
  readonly profiles: readonly ProfileName[];
  /** A target that lacks any of these capabilities skips the case. */
  readonly needs: readonly Capability[];
  /** Trace entries, in which a word may be `*` for any, or a range such as `1..9` or `5..`. */
  readonly expect: readonly string[];
  /**
   * `exact` compares the whole trace. `listed` compares only the events whose step and first word
   * match those of an expected event.
   */
  readonly match: "exact" | "listed";
  /** How CPython departs from its own documentation here, if it does. */
  readonly contradiction?: string;
  /** The case needs reference counting, so a tracing collector skips it. */
  readonly assumesRefcounting?: boolean;
  /** The case needs a collection right at threshold0, so a free-threaded Python skips it. */
  readonly assumesPromptCollection?: boolean;
  /** The case needs an otherwise empty heap, so a Python first freezes its own objects. */
  readonly assumesEmptyHeap?: boolean;
}

type ScenarioField = "steps" | "thresholds" | "expect" | "match" | "assumesEmptyHeap";

/** A short Python program that ends without an error if its claim holds. Only a Python runs it. */
export interface PythonCase extends Omit<Case, ScenarioField> {
  readonly source: string;
}

export type AnyCase = Case | PythonCase;
