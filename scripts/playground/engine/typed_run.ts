// This module runs a typed program on one profile, and records a frame after each statement.

import { type GcObject, Instance, type ProfileName } from "@pygc/gc-api";
import type { Origin } from "../python/allocator.ts";
import { LIMITS, type Limits } from "../python/budget.ts";
import { ProgramError } from "../python/errors.ts";
import { Interpreter, type Observer } from "../python/interpreter.ts";
import type { Diagnostic, Statement } from "../python/syntax.ts";
import { type Identity, Inspector } from "./inspector.ts";
import type { Frame, Run } from "./run.ts";
import { truncate } from "./shared.ts";

const MAX_LABEL = 24;
const MAX_DRAWN = 60;
/** A loop's first objects are drawn. A later one is drawn only once a variable holds it. */
const MAX_DRAWN_PER_SITE = 6;

/** Each top-level statement is one step, so a loop is one step too. */
export function recordTyped(
  profile: ProfileName,
  source: string,
  statements: readonly Statement[],
  limits: Limits = LIMITS,
): Run {
  const recorder = new Recorder(profile, source, limits);
  const frames: Frame[] = [];
  for (const statement of statements) {
    frames.push(recorder.step(statement));
    if (frames.at(-1)!.error) break;
  }
  return { areas: recorder.inspector.areas, frames, diagnostics: recorder.diagnostics() };
}

class Recorder implements Observer {
  readonly inspector: Inspector;
  readonly #source: string;
  readonly #interpreter: Interpreter;
  /** Each place keeps only its first diagnostic, since a finalizer may fail again and again. */
  readonly #diagnostics = new Map<number, Diagnostic>();
  #drawn = new Map<GcObject, Identity>();
  #events: string[] = [];
  #output = "";

  constructor(profile: ProfileName, source: string, limits: Limits) {
    this.#source = source;
    this.#interpreter = new Interpreter(profile, this, limits);
    this.inspector = new Inspector(this.#interpreter.gc);
  }

  step(statement: Statement): Frame {
    this.#events = [];
    this.#output = "";
    let error: string | undefined;
    try {
      const value = this.#interpreter.run(statement);
      if (value !== undefined) this.#events.push(`the result is ${value}`);
    } catch (thrown) {
      if (!(thrown instanceof ProgramError)) throw thrown;
      error = thrown.message;
      this.#diagnostics.set(thrown.span!.from, { ...thrown.span!, message: error });
    }
    const live = this.#interpreter.allocator.liveObjects();
    this.#drawn = this.#chooseDrawn(live);
    const objects = this.inspector.describe(this.#drawn, this.#interpreter.globals);
    const undrawn = live.size - objects.length;
    return { objects, undrawn, events: this.#events, output: this.#output, error };
  }

  diagnostics(): Diagnostic[] {
    return [...this.#diagnostics.values()];
  }

  write(text: string): void {
    this.#output += text;
  }

  beforeHook(object: GcObject): void {
    const label = this.#labelOf(this.#interpreter.allocator.originOf(object)!);
    const hook = object instanceof Instance ? "__del__" : "the callback";
    this.#events.push(`${hook} of ${label} runs`);
  }

  ignored({ message, span }: ProgramError): void {
    this.#events.push(`an exception is ignored: ${message}`);
    if (!span || this.#diagnostics.has(span.from)) return;
    this.#diagnostics.set(span.from, { ...span, message: `Exception ignored: ${message}` });
  }

  #chooseDrawn(live: ReadonlyMap<GcObject, Origin>): Map<GcObject, Identity> {
    const held = new Set(this.#interpreter.globals.values());
    const drawn = new Map<GcObject, Identity>();
    for (const [object, origin] of live) {
      if (drawn.size === MAX_DRAWN) break;
      const { site, ordinal } = origin;
      if (ordinal <= MAX_DRAWN_PER_SITE || held.has(object) || this.#drawn.has(object)) {
        const id = `${site.from} ${site.to} ${ordinal}`;
        drawn.set(object, { id, label: this.#labelOf(origin) });
      }
    }
    return drawn;
  }

  /** An object that was never assigned to a name is labelled with the code that made it. */
  #labelOf({ name, site, ordinal }: Origin): string {
    const base = name ?? truncate(this.#source.slice(site.from, site.to), MAX_LABEL);
    return ordinal === 1 ? base : `${base}#${ordinal}`;
  }
}
