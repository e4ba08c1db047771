// Runs a scenario on one profile, and describes its heap after each step.

import {
  type Adapter,
  pygcAdapter,
  runScenario,
  type Scenario,
  type ScenarioState,
} from "@pygc/conformance";
import { type Gc, GcObject, type ProfileName, Weakref } from "@pygc/gc-api";
import { isIncremental } from "./terms.ts";

/** Python 2 has no way to ask for an object's generation, and 2.2 none to ask if it is tracked. */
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

export interface Figure {
  /** The same on both sides, and never used again. */
  readonly id: string;
  readonly label: string;
  readonly type: string;
  readonly count: number;
  readonly area: Area;
  /** The variables, and Python's own lists, that hold it. */
  readonly holders: readonly string[];
  /** None of those reaches it. */
  readonly isGarbage: boolean;
  readonly references: readonly string[];
  readonly weakTarget?: string;
}

export interface Frame {
  readonly figures: readonly Figure[];
  /** How many objects have no name, and so no figure. An instance's `__dict__` is part of it. */
  readonly others: number;
  /** As in a trace. */
  readonly events: readonly string[];
  /** What the step raised. The program ends there. */
  readonly error?: string;
}

/** One for each step that ran. */
export function framesOf(profile: ProfileName, scenario: Scenario): Frame[] {
  const onlooker = new Onlooker(profile);
  const heaps: Omit<Frame, "events">[] = [];
  const { trace, stopped } = runScenario(onlooker.adapter, scenario, {
    afterStep: (_, state) => heaps.push(onlooker.look(state)),
  });
  if (stopped) {
    const last = heaps.at(-1) ?? { figures: [], others: 0 };
    heaps.push({ ...last, error: stopped.replace(/^step \d+: /, "") });
  }
  const events = Map.groupBy(trace, (entry) => Number.parseInt(entry));
  return heaps.map((heap, index) => ({
    ...heap,
    events: events.get(index)?.map((entry) => entry.replace(/^\d+ /, "")) ?? [],
  }));
}

/** Looks at a heap without the program's noticing. */
class Onlooker {
  readonly adapter: Adapter<GcObject>;
  #gc!: Gc & Partial<Gc<"3.12">>;
  #generations: readonly Area[] = [];
  #sizeAtStart = 0;
  #isLooking = false;

  constructor(profile: ProfileName) {
    const plain = pygcAdapter(profile);
    this.adapter = {
      ...plain,
      start: (sinks) => {
        const heap = plain.start(sinks);
        this.#gc = heap.gc as Gc<"3.12">;
        this.#sizeAtStart = this.#gc.heap.size;
        this.#generations = isIncremental(this.#gc.get_threshold())
          ? ["young", "old", "old"]
          : ["generation 0", "generation 1", "generation 2"];
        return {
          ...heap,
          addAuditHook: (hook) =>
            heap.addAuditHook!((...event) => this.#isLooking || hook(...event)),
        };
      },
    };
  }

  look({ labels, variables, kept }: ScenarioState<GcObject>): Omit<Frame, "events"> {
    const ids = idsOf(labels);
    const alive = [...labels.keys()].filter((object) => object.refcount > 0);
    const holdings: (readonly [string, GcObject])[] = [
      ...variables,
      ...kept.map((object) => ["kept", object] as const),
      ...[...this.#gc.garbage].map((object) => ["gc.garbage", object] as const),
    ];
    const dicts = new Set<GcObject>();
    const references = new Map(alive.map((object) => [object, namedReferents(object, ids, dicts)]));
    const reached = new Set(holdings.map(([, object]) => object));
    for (const object of reached) references.get(object)?.forEach((each) => reached.add(each));
    const areaOf = this.#areas();
    const figures = alive.map((object) => ({
      id: ids.get(object)!,
      label: labels.get(object)!,
      type: object instanceof Weakref ? "weakref" : object.typeName,
      count: object.refcount,
      area: areaOf(object),
      holders: [...new Set(holdings.filter(([, held]) => held === object).map(([name]) => name))],
      isGarbage: !reached.has(object),
      references: references.get(object)!.map((each) => ids.get(each)!),
      weakTarget: object instanceof Weakref ? ids.get(object.deref()!) : undefined,
    }));
    return { figures, others: this.#gc.heap.size - this.#sizeAtStart - alive.length - dicts.size };
  }

  #areas(): (object: GcObject) => Area {
    const gc = this.#gc;
    this.#isLooking = true;
    const members = gc.freeze && [0, 1, 2].map((each) => new Set(gc.get_objects!(each)));
    this.#isLooking = false;
    return (object) => {
      if (!gc.is_tracked) return "heap";
      if (!gc.is_tracked(object)) return "untracked";
      if (!members) return "tracked";
      return this.#generations[members.findIndex((each) => each.has(object))] ?? "frozen";
    };
  }
}

/** A label may be used again once its variable has been deleted. */
function idsOf(labels: ReadonlyMap<GcObject, string>): Map<GcObject, string> {
  const uses = new Map<string, number>();
  return new Map([...labels].map(([object, label]) => {
    uses.set(label, (uses.get(label) ?? 0) + 1);
    return [object, `${uses.get(label)} ${label}`];
  }));
}

/** Looks through the `__dict__` that an instance has on older profiles, and adds it to `dicts`. */
function namedReferents(
  object: GcObject,
  ids: ReadonlyMap<GcObject, string>,
  dicts: Set<GcObject>,
): GcObject[] {
  const found: GcObject[] = [];
  object.traverse((value) => {
    if (!(value instanceof GcObject)) return;
    if (ids.has(value)) return void found.push(value);
    dicts.add(value);
    found.push(...namedReferents(value, ids, dicts));
  });
  return found;
}
