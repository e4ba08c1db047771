import { census, checkedReferents, unscoped } from "@pygc/core/internal";
import { Dict, type Gc, GcObject, HeapSet, Instance, List, Tuple, type Value } from "@pygc/gc-api";
import { generationsBySpace } from "@pygc/gc-api/internal";
import {
  FINALIZER,
  Graph,
  IN_GARBAGE,
  interner,
  Kind,
  LEGACY_FINALIZER,
  UNTRACKED,
} from "./graph.ts";
import { fieldNames } from "./host_fields.ts";
import { type Snapshot, snapshotOf } from "./snapshot.ts";

/** A longer key or attribute name is truncated to this many characters. */
const MAX_LABEL = 40;

/** Options for {@linkcode takeSnapshot}. */
export interface SnapshotOptions {
  /** Names for objects that the program holds. Paths start with them. */
  readonly roots?: Readonly<Record<string, GcObject>>;
}

type Reference = [target: Value, kind: number, label: string | number];

/**
 * Records every live object of a pygc heap. It changes no reference count, and the only user code
 * that it calls is a host type's `traverse`.
 *
 * @param gc The collector whose heap is recorded.
 * @param options Names for the roots.
 * @returns A snapshot, which keeps none of the objects alive.
 * @throws {TypeError} If one of the roots is not a live object of this heap.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { takeSnapshot, why } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * using session = gc.heap.defineClass("Session").create();
 * using cache = gc.heap.dict([["k", session]]);
 *
 * const [holder] = why(takeSnapshot(gc, { roots: { cache } }), { type: "Session" }).holders;
 * assert.equal(holder?.path, "cache['k'] -> Session");
 * ```
 */
export function takeSnapshot(gc: Gc, options: SnapshotOptions = {}): Snapshot {
  return snapshotOf(unscoped(gc.heap, () => graphOfHeap(gc, options)).graph);
}

/**
 * Returns the heap's graph and the object for each node. Call it inside `unscoped`, or an open
 * `heap.scope` would keep alive every object that it reads.
 */
export function graphOfHeap(
  gc: Gc,
  { roots = {} }: SnapshotOptions,
): { graph: Graph; objects: GcObject[] } {
  const entries = census(gc.heap);
  const objects = entries.map(({ object }) => object);
  const nodes = new Map<Value, number>(objects.map((object, node) => [object, node]));
  const namespaces = new Set(objects.map(attributeDictOf));
  const references = objects.map((object) =>
    referencesOf(object, namespaces.has(object)).filter(([target]) => nodes.has(target))
  );
  const graph = new Graph({
    source: `pygc ${gc.heap.profile}`,
    objects: objects.length,
    references: references.reduce((sum, { length }) => sum + length, 0),
  });
  const text = interner(graph.strings);
  text("");

  const generations = generationsBySpace(gc.heap);
  const inGarbage = new Set(gc.garbage);
  entries.forEach(({ object, address, bytes, space, hasFinalizer, hasLegacyFinalizer }, node) => {
    graph.address[node] = address;
    graph.type[node] = text(object.typeName);
    graph.size[node] = bytes;
    graph.generation[node] = generations.get(space) ?? UNTRACKED;
    graph.flags[node] = (hasFinalizer ? FINALIZER : 0) |
      (hasLegacyFinalizer ? LEGACY_FINALIZER : 0) |
      (inGarbage.has(object) ? IN_GARBAGE : 0);
    graph.outside[node] = object.refcount;
  });
  let edge = 0;
  references.forEach((own, node) => {
    for (const [target, kind, label] of own) {
      const to = graph.target[edge] = nodes.get(target)!;
      graph.outside[to] = Math.max(0, graph.outside[to]! - 1);
      graph.kind[edge] = kind;
      graph.label[edge++] = typeof label === "number" ? label : text(shortened(label));
    }
    graph.firstEdge[node + 1] = edge;
  });
  for (const [name, object] of Object.entries({ "gc.garbage": gc.garbage, ...roots })) {
    if (!nodes.has(object)) {
      throw new TypeError(`the root ${name} is not a live object of this heap`);
    }
    graph.rootName[nodes.get(object)!] = text(name);
  }
  return { graph, objects };
}

function referencesOf(object: GcObject, isNamespace: boolean): Reference[] {
  if (object instanceof List || object instanceof Tuple) {
    return [...object].map((item, i) => [item, Kind.index, i]);
  }
  if (object instanceof HeapSet) return [...object].map((item) => [item, Kind.internal, "member"]);
  if (object instanceof Dict) {
    return object.entries().flatMap(([key, value]): Reference[] => [
      typeof key === "string"
        ? [value, isNamespace ? Kind.attribute : Kind.key, key]
        : [value, Kind.otherKey, keyText(key)],
      [key, Kind.internal, "key"],
    ]);
  }
  if (!(object instanceof Instance)) return hostReferences(object);
  const dict = attributeDictOf(object);
  return dict
    ? [[dict, Kind.namespace, ""]]
    : object.entries().map(([name, value]) => [value, Kind.attribute, name]);
}

/** Returns an instance's `__dict__`, if its profile gives it one. */
function attributeDictOf(object: GcObject): Value {
  if (!(object instanceof Instance)) return undefined;
  const [first] = checkedReferents(object.heap, object);
  return first instanceof Dict && !object.entries().some(([, value]) => value === first)
    ? first
    : undefined;
}

function hostReferences(host: GcObject): Reference[] {
  const names = fieldNames(host);
  for (const each of names.values()) each.reverse();
  return checkedReferents(host.heap, host).map((target) => {
    const name = names.get(target as GcObject)?.pop();
    return name === undefined ? [target, Kind.internal, ""] : [target, Kind.attribute, name];
  });
}

function keyText(key: Value): string {
  return key instanceof GcObject ? `<${key.typeName}>` : String(key);
}

function shortened(label: string): string {
  return label.length <= MAX_LABEL ? label : `${label.slice(0, MAX_LABEL)}…`;
}
