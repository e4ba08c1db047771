import type { Adapter } from "../adapter.ts";
import { Harness, RuntimeError } from "./harness.ts";
import { LIMITS, type Run, type Scenario, type Step } from "./scenario.ts";

type Stats = Record<string, number>[];

/**
 * The objects that a scenario has created so far. The references are borrowed, and the maps and array
 * change with the next step.
 */
export interface ScenarioState<Obj> {
  /** The labelled objects, in order of creation. Some may have been freed. */
  readonly labels: ReadonlyMap<Obj, string>;
  /** The variables that have not been deleted. */
  readonly variables: ReadonlyMap<string, Obj>;
  /** The objects that finalizers have resurrected or created, oldest first. */
  readonly kept: readonly Obj[];
}

/** Options for {@linkcode runScenario}. */
export interface RunScenarioOptions<Obj> {
  /**
   * Called after each step that raises no error.
   *
   * @param index The index of the step.
   * @param state The objects and variables after the step.
   */
  afterStep?(index: number, state: ScenarioState<Obj>): void;
}

/**
 * Runs a scenario on a new heap. An error in a step ends the run, and is returned as `stopped`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { pygcAdapter, runScenario, type Step } from "@pygc/conformance";
 *
 * const steps: Step[] = [["list", "a"], ["store", "a", 0, "a"], ["del", "a"], ["collect", 2]];
 * const { trace } = runScenario(pygcAdapter("3.12"), { id: "cycle", steps });
 * assert.deepEqual(trace, ["3 collect 1"]);
 * ```
 *
 * @param adapter The collector to run the scenario on.
 * @param scenario A valid scenario. {@linkcode toScenario} checks one.
 * @param options A hook to call after each step.
 * @returns The trace of events, and the error that stopped the run, if any.
 * @throws Whatever the adapter's `start` throws.
 */
export function runScenario<Obj>(
  adapter: Adapter<Obj>,
  scenario: Scenario,
  options: RunScenarioOptions<Obj> = {},
): Run {
  const { thresholds, steps } = scenario;
  const harness = new Harness(adapter);
  const interpreter = new Interpreter(harness);
  const { trace } = harness;
  let settingUp = "";
  const setUp = (name: string, ...args: number[]) => {
    settingUp = `in gc.${name}: `;
    harness.call(name, ...args);
    settingUp = "";
  };
  try {
    if (thresholds) setUp("set_threshold", ...thresholds);
    // A collector with no automatic collection does not need to have `disable`.
    if (thresholds || "disable" in harness.heap.gc) setUp(thresholds ? "enable" : "disable");
    for (const [index, step] of steps.entries()) {
      harness.step = index;
      interpreter.run(step);
      if (harness.isOverEventLimit) throw new RangeError(`more than ${LIMITS.events} events`);
      options.afterStep?.(index, interpreter.state);
    }
    return { trace };
  } catch (error) {
    return { trace, stopped: `step ${harness.step}: ${settingUp}${error}` };
  }
}

class Interpreter<Obj> {
  readonly #harness: Harness<Obj>;
  readonly #variables = new Map<string, Obj>();
  readonly #cycles: Obj[] = [];
  #auditAction: "log" | "veto" | undefined;

  constructor(harness: Harness<Obj>) {
    this.#harness = harness;
  }

  get state(): ScenarioState<Obj> {
    return { labels: this.#harness.labels, variables: this.#variables, kept: this.#harness.kept };
  }

  run(step: Step): void {
    const harness = this.#harness;
    const { heap } = harness;
    const get = (name: string) => this.#variables.get(name)!;
    const getOrNull = (name: string | null) => name === null ? null : get(name);
    const bind = (name: string, object: Obj) => void this.#variables.set(name, object);
    const emit = (...words: unknown[]) => harness.emit(step[0], ...words);
    const optional = (generation: number | null) => generation === null ? [] : [generation];

    switch (step[0]) {
      case "object":
      case "instance":
        return bind(step[1], harness.createInstance(step[0], step[1], step[2]));
      case "list":
      case "dict":
      case "set":
        return bind(step[1], harness.create(step[1], { kind: step[0] }));
      case "tuple":
        return bind(
          step[1],
          harness.create(step[1], { kind: "tuple", items: step[2].map(getOrNull) }),
        );
      case "weakref":
        return bind(step[1], harness.createWeakref(step[1], get(step[2]), step[3]));
      case "store":
        return heap.store(get(step[1]), step[2], getOrNull(step[3]));
      case "add_key":
        return heap.addKey!(get(step[1]), get(step[2]));
      case "append":
        for (let i = 0; i < step[2]; i++) heap.append!(get(step[1]), null);
        return heap.append!(get(step[1]), get(step[3]));
      case "ring":
        return harness.closeRing(get(step[1]), step[2]);
      case "del":
        heap.decref(get(step[1]));
        return void this.#variables.delete(step[1]);
      case "recover":
        if (harness.kept.length === 0) throw new RangeError("no finalizer has kept an object");
        return bind(step[1], harness.kept.pop()!);
      case "release":
        while (harness.kept.length > 0) heap.decref(harness.kept.pop()!);
        return;
      case "cycles":
        for (let i = 0; i < step[1]; i++) this.#cycles.push(harness.createCycle());
        return;
      case "drop_cycles":
        while (this.#cycles.length > 0) heap.decref(this.#cycles.pop()!);
        return;
      case "churn":
        return emit(this.#churn(step[1], step[2]));

      case "collect":
        return emit(show(harness.call("collect", ...optional(step[1]))));
      case "collect_times": {
        let total = 0;
        for (let i = 0; i < step[2]; i++) total += harness.call<number>("collect", step[1]);
        return emit(total);
      }
      case "freeze":
      case "unfreeze":
        return void harness.call(step[0]);
      case "set_debug":
        return void harness.call("set_debug", this.#flags(step[1]));
      case "clear_garbage":
        return harness.clearGarbage();
      case "add_callback":
        return void (harness.member("callbacks") as unknown[]).push(
          harness.gcCallback(step[1], step[2]),
        );
      case "remove_callback":
        return void (harness.member("callbacks") as unknown[]).pop();
      case "audit":
        return this.#audit(step[1]);
      case "call":
        return harness.emit(step[1], this.#attempt(step[1], step.slice(2)));
      case "shutdown":
        return this.#shutDown();

      case "get_objects":
        return emit(...harness.labelsOf(harness.call("get_objects", ...optional(step[1]))).sort());
      case "get_referrers":
        return emit(...harness.labelsOf(harness.call(step[0], ...step.slice(1).map(get))).sort());
      case "get_referents":
        return emit(...harness.labelsOf(harness.call(step[0], ...step.slice(1).map(get))));
      case "garbage":
        return emit(...harness.labelsOf(heap.garbage()));
      case "is_tracked":
      case "is_finalized":
        return emit(show(harness.call(step[0], get(step[1]))));
      case "refcount":
        return emit(heap.refcount!(get(step[1])));
      case "deref":
        return harness.emitDeref(get(step[1]));
      case "get_stats":
        return emit(
          ...harness.call<Stats>(step[0])
            .flatMap((stats) => [stats.collections, stats.collected, stats.uncollectable]),
        );
      case "stats_keys":
        return emit(...Object.keys(harness.call<Stats>("get_stats")[0]!).sort());
      case "get_freeze_count":
        return emit(harness.call(step[0]));
      case "lists_itself": {
        const objects = harness.call<unknown[]>("get_objects");
        return emit(objects.includes(objects));
      }
      case "debug_is":
        return emit(harness.call("get_debug") === this.#flags(step[1]));
      case "has":
        return emit(step[1] in heap.gc);
      case "constant":
        return emit(show(harness.member(step[1])));
      case "finalized":
        return emit(...harness.finalized.toSorted());
      case "printed":
        emit(harness.hasPrinted);
        harness.hasPrinted = false;
    }
  }

  #flags(flags: number | readonly string[]): number {
    if (typeof flags === "number") return flags;
    return flags.reduce((bits, name) => bits | this.#harness.member(name) as number, 0);
  }

  #attempt(name: string, args: unknown[]): string {
    try {
      return show(this.#harness.call(name, ...args), name);
    } catch (error) {
      return `raises ${(error as Error).name}`;
    }
  }

  #audit(action: "log" | "veto"): void {
    const harness = this.#harness;
    if (this.#auditAction === undefined) {
      harness.heap.addAuditHook!((event, argument) => {
        harness.emit(
          "audit",
          event,
          ...Array.isArray(argument) ? harness.labelsOf(argument) : [show(argument)],
        );
        if (this.#auditAction === "veto") throw new RuntimeError(event);
      });
    }
    this.#auditAction = action;
  }

  /** Returns the peak number of cycles that were created and not yet freed. */
  #churn(count: number, keep: number): number {
    const harness = this.#harness;
    const newest: Obj[] = [];
    let [unfreed, peak] = [0, 0];
    const finalize = () => void unfreed--;
    for (let i = 0; i < count; i++) {
      const oldest = newest[i % keep];
      newest[i % keep] = harness.createCycle(finalize);
      peak = Math.max(peak, ++unfreed);
      if (oldest !== undefined) harness.heap.decref(oldest);
    }
    for (const object of newest) harness.heap.decref(object);
    return peak;
  }

  #shutDown(): void {
    const harness = this.#harness;
    const mark = harness.trace.length;
    const warning = harness.heap.shutdown!();
    // Only the warning and the listing of `gc.garbage` are compared, so other events are dropped.
    const isListed = harness.trace.splice(mark)
      .some((event) => /^\d+ stderr (?!gc: (collecting|objects in|done|collectable))/.test(event));
    harness.emit("warned", warning !== undefined);
    if (warning !== undefined) harness.emit("warning", warning);
    harness.emit("listed", isListed);
  }
}

/**
 * Formats a result as the Python driver does. A tuple is shown as its items, and a list as `ok`.
 */
function show(value: unknown, source?: string): string {
  if (value === undefined || value === null) return "none";
  if (typeof value !== "object") return String(value);
  return source === "get_count" || source === "get_threshold"
    ? (value as number[]).join(" ")
    : "ok";
}
