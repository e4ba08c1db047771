// The inspector describes a heap's objects for a picture, and changes nothing in the heap.

import { Dict, type Gc, GcObject, Instance, type Value, Weakref } from "@pygc/gc-api";
import type { Area, DrawnObject } from "./run.ts";
import { isIncremental } from "./shared.ts";

export type Identity = Pick<DrawnObject, "id" | "label">;
export type Root = readonly [name: string, value: Value];

export class Inspector {
  /** These are the areas that the profile always has. */
  readonly areas: readonly Area[];
  readonly #gc: Gc & Partial<Gc<"3.12">>;
  readonly #generations: readonly Area[];

  /** The module must still have its default thresholds, which tell the kind of its collector. */
  constructor(gc: Gc) {
    this.#gc = gc as Gc<"3.12">;
    this.#generations = isIncremental(gc.get_threshold())
      ? ["young", "old", "old"]
      : ["generation 0", "generation 1", "generation 2"];
    this.areas = "freeze" in gc
      ? [...new Set(this.#generations)]
      : ["is_tracked" in gc ? "tracked" : "heap"];
  }

  /** Describes the live objects in `drawn`. */
  describe(drawn: ReadonlyMap<GcObject, Identity>, variables: Iterable<Root>): DrawnObject[] {
    const garbage = Array.from(this.#gc.garbage, (object): Root => ["gc.garbage", object]);
    const roots = [...variables, ...garbage].filter(([, value]) => value instanceof GcObject);
    const rootsByObject = Map.groupBy(roots, ([, object]) => object as GcObject);
    const reached = new Set(rootsByObject.keys());
    for (const object of reached) referentsOf(object).forEach((each) => reached.add(each));
    const areaOf = this.#areaReader();
    return Array.from(drawn, ([object, identity]) => ({
      ...identity,
      type: object.typeName,
      refcount: object.refcount,
      area: areaOf(object),
      roots: [...new Set(rootsByObject.get(object)?.map(([name]) => name))],
      isGarbage: !reached.has(object),
      references: [
        ...new Set(
          referentsOf(attributeDictOf(object) ?? object)
            .flatMap((each) => drawn.get(each)?.id ?? []),
        ),
      ],
      weakTarget: object instanceof Weakref ? drawn.get(object.deref()!)?.id : undefined,
    }));
  }

  #areaReader(): (object: GcObject) => Area {
    const gc = this.#gc;
    const members = gc.freeze && [0, 1, 2].map((each) => new Set(gc.get_objects!(each)));
    return (object) => {
      if (!gc.is_tracked) return "heap";
      if (!gc.is_tracked(object)) return "untracked";
      if (!members) return "tracked";
      return this.#generations[members.findIndex((each) => each.has(object))] ?? "frozen";
    };
  }
}

/** Returns an instance's separate `__dict__`, if any. It is drawn as part of the instance. */
export function attributeDictOf(object: GcObject): GcObject | undefined {
  if (!(object instanceof Instance)) return undefined;
  const [first] = referentsOf(object);
  const isAttribute = object.entries().some(([, value]) => value === first);
  return first instanceof Dict && !isAttribute ? first : undefined;
}

function referentsOf(object: GcObject): GcObject[] {
  const referents: GcObject[] = [];
  object.traverse((value) => void (value instanceof GcObject && referents.push(value)));
  return referents;
}
