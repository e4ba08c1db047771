import type { Adapter } from "../adapter.ts";
import { LIMITS, type Run, type Scenario, type Step } from "./scenario.ts";
import { RuntimeError, Stage } from "./stage.ts";

type Stats = Record<string, number>[];

/** What a scenario has made so far. It is borrowed, and changes with the next step. */
export interface ScenarioState<Obj> {
  /** The objects that have a label, in the order of their making. Some may have been freed. */
  readonly labels: ReadonlyMap<Obj, string>;
  /** The variables that have not been deleted. */
  readonly variables: ReadonlyMap<string, Obj>;
  /** What finalizers have kept, oldest first. */
  readonly kept: readonly Obj[];
}

/** For {@link runScenario}. */
export interface RunScenarioOptions<Obj> {
  /** Called after each step that raises no error, with its index. */
  afterStep?(index: number, state: ScenarioState<Obj>): void;
}

/** Runs a scenario on a new heap of the adapter's. An error in a step ends the run there. */
export function runScenario<Obj>(
  adapter: Adapter<Obj>,
  { thresholds, steps }: Scenario,
  options: RunScenarioOptions<Obj> = {},
): Run {
  const stage = new Stage(adapter);
  const interpreter = new Interpreter(stage);
  const { trace } = stage;
  let settingUp = "";
  const setUp = (name: string, ...args: number[]) => {
    settingUp = `in gc.${name}: `;
    stage.call(name, ...args);
    settingUp = "";
  };
  try {
    if (thresholds) setUp("set_threshold", ...thresholds);
    // A collector that never runs unasked need not have a switch.
    if (thresholds || "disable" in stage.heap.gc) setUp(thresholds ? "enable" : "disable");
    for (const [index, step] of steps.entries()) {
      stage.step = index;
      interpreter.run(step);
      if (stage.isOverBudget) throw new RangeError(`more than ${LIMITS.events} events`);
      options.afterStep?.(index, interpreter.state);
    }
    return { trace };
  } catch (error) {
    return { trace, stopped: `step ${stage.step}: ${settingUp}${error}` };
  }
}

class Interpreter<Obj> {
  readonly #stage: Stage<Obj>;
  readonly #variables = new Map<string, Obj>();
  readonly #cycles: Obj[] = [];
  #auditAction: "log" | "veto" | undefined;

  constructor(stage: Stage<Obj>) {
    this.#stage = stage;
  }

  get state(): ScenarioState<Obj> {
    return { labels: this.#stage.labels, variables: this.#variables, kept: this.#stage.kept };
  }

  run(step: Step): void {
    const stage = this.#stage;
    const { heap } = stage;
    const get = (name: string) => this.#variables.get(name)!;
    const getOrNull = (name: string | null) => name === null ? null : get(name);
    const bind = (name: string, object: Obj) => void this.#variables.set(name, object);
    const give = (...words: unknown[]) => stage.emit(step[0], ...words);
    const optional = (generation: number | null) => generation === null ? [] : [generation];

    switch (step[0]) {
      case "object":
      case "instance":
        return bind(step[1], stage.createInstance(step[0], step[1], step[2]));
      case "list":
      case "dict":
      case "set":
        return bind(step[1], stage.create(step[1], { kind: step[0] }));
      case "tuple":
        return bind(
          step[1],
          stage.create(step[1], { kind: "tuple", items: step[2].map(getOrNull) }),
        );
      case "weakref":
        return bind(step[1], stage.createWeakref(step[1], get(step[2]), step[3]));
      case "store":
        return heap.store(get(step[1]), step[2], getOrNull(step[3]));
      case "add_key":
        return heap.addKey!(get(step[1]), get(step[2]));
      case "append":
        for (let i = 0; i < step[2]; i++) heap.append!(get(step[1]), null);
        return heap.append!(get(step[1]), get(step[3]));
      case "ring":
        return stage.closeRing(get(step[1]), step[2]);
      case "del":
        heap.decref(get(step[1]));
        return void this.#variables.delete(step[1]);
      case "recover":
        if (stage.kept.length === 0) throw new RangeError("no finalizer has kept an object");
        return bind(step[1], stage.kept.pop()!);
      case "release":
        while (stage.kept.length > 0) heap.decref(stage.kept.pop()!);
        return;
      case "cycles":
        for (let i = 0; i < step[1]; i++) this.#cycles.push(stage.createCycle());
        return;
      case "drop_cycles":
        while (this.#cycles.length > 0) heap.decref(this.#cycles.pop()!);
        return;
      case "churn":
        return give(this.#churn(step[1], step[2]));

      case "collect":
        return give(show(stage.call("collect", ...optional(step[1]))));
      case "collect_times": {
        let total = 0;
        for (let i = 0; i < step[2]; i++) total += stage.call<number>("collect", step[1]);
        return give(total);
      }
      case "freeze":
      case "unfreeze":
        return void stage.call(step[0]);
      case "set_debug":
        return void stage.call("set_debug", this.#flags(step[1]));
      case "clear_garbage":
        return stage.clearGarbage();
      case "add_callback":
        return void (stage.member("callbacks") as unknown[]).push(
          stage.gcCallback(step[1], step[2]),
        );
      case "remove_callback":
        return void (stage.member("callbacks") as unknown[]).pop();
      case "audit":
        return this.#audit(step[1]);
      case "call":
        return stage.emit(step[1], this.#attempt(step[1], step.slice(2)));
      case "shutdown":
        return this.#shutDown();

      case "get_objects":
        return give(...stage.labelsOf(stage.call("get_objects", ...optional(step[1]))).sort());
      case "get_referrers":
        return give(...stage.labelsOf(stage.call(step[0], ...step.slice(1).map(get))).sort());
      case "get_referents":
        return give(...stage.labelsOf(stage.call(step[0], ...step.slice(1).map(get))));
      case "garbage":
        return give(...stage.labelsOf(heap.garbage()));
      case "is_tracked":
      case "is_finalized":
        return give(show(stage.call(step[0], get(step[1]))));
      case "refcount":
        return give(heap.refcount!(get(step[1])));
      case "deref":
        return stage.emitDeref(get(step[1]));
      case "get_stats":
        return give(
          ...stage.call<Stats>(step[0]).flatMap((
            s,
          ) => [s.collections, s.collected, s.uncollectable]),
        );
      case "stats_keys":
        return give(...Object.keys(stage.call<Stats>("get_stats")[0]!).sort());
      case "get_freeze_count":
        return give(stage.call(step[0]));
      case "lists_itself": {
        const objects = stage.call<unknown[]>("get_objects");
        return give(objects.includes(objects));
      }
      case "debug_is":
        return give(stage.call("get_debug") === this.#flags(step[1]));
      case "has":
        return give(step[1] in heap.gc);
      case "constant":
        return give(show(stage.member(step[1])));
      case "finalized":
        return give(...stage.finalized.toSorted());
      case "printed":
        give(stage.hasPrinted);
        stage.hasPrinted = false;
    }
  }

  #flags(flags: number | readonly string[]): number {
    if (typeof flags === "number") return flags;
    return flags.reduce((bits, name) => bits | this.#stage.member(name) as number, 0);
  }

  #attempt(name: string, args: unknown[]): string {
    try {
      return show(this.#stage.call(name, ...args), name);
    } catch (error) {
      return `raises ${(error as Error).name}`;
    }
  }

  #audit(action: "log" | "veto"): void {
    const stage = this.#stage;
    if (this.#auditAction === undefined) {
      stage.heap.addAuditHook!((event, argument) => {
        stage.emit(
          "audit",
          event,
          ...Array.isArray(argument) ? stage.labelsOf(argument) : [show(argument)],
        );
        if (this.#auditAction === "veto") throw new RuntimeError(event);
      });
    }
    this.#auditAction = action;
  }

  /** Returns the most that were unfreed at once. */
  #churn(count: number, keep: number): number {
    const stage = this.#stage;
    const newest: Obj[] = [];
    let [unfreed, peak] = [0, 0];
    const finalize = () => void unfreed--;
    for (let i = 0; i < count; i++) {
      const oldest = newest[i % keep];
      newest[i % keep] = stage.createCycle(finalize);
      peak = Math.max(peak, ++unfreed);
      if (oldest !== undefined) stage.heap.decref(oldest);
    }
    for (const object of newest) stage.heap.decref(object);
    return peak;
  }

  #shutDown(): void {
    const stage = this.#stage;
    const mark = stage.trace.length;
    const warning = stage.heap.shutdown!();
    // What else an interpreter finalizes and prints as it ends is its own affair.
    const isListed = stage.trace.splice(mark)
      .some((event) => /^\d+ stderr (?!gc: (collecting|objects in|done|collectable))/.test(event));
    stage.emit("warned", warning !== undefined);
    if (warning !== undefined) stage.emit("warning", warning);
    stage.emit("listed", isListed);
  }
}

/** A result as Python's driver shows it. The functions that return tuples show their items. */
function show(value: unknown, source?: string): string {
  if (value === undefined || value === null) return "none";
  if (typeof value !== "object") return String(value);
  return source === "get_count" || source === "get_threshold"
    ? (value as number[]).join(" ")
    : "ok";
}
