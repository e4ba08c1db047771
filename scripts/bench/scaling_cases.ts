// Every operation, `n` times over on a heap that holds about `n` things.

import type { Dict, Gc, GcObject, Heap, Value } from "@pygc/gc-api";

/** Prepares the heap, and returns the work that is timed. */
export type ScalingCase = (heap: Heap, n: number, gc: Gc<"3.12">) => () => unknown;

function times(n: number, action: (i: number) => unknown): void {
  for (let i = 0; i < n; i++) action(i);
}

const range = (n: number) => Array.from({ length: n }, (_, i) => i);
const objects = (heap: Heap, n: number): GcObject[] => range(n).map(() => heap.list());
const names = (n: number) => range(n).map((i) => `name${i}`);
const dictOf = (heap: Heap, keys: Value[]): Dict => heap.dict(keys.map((key) => [key, 0]));
const first = <T>(items: Iterable<T>): T => items[Symbol.iterator]().next().value;

/** Repeats a step on what `make` has made. */
function repeat<T>(
  make: (heap: Heap, n: number, gc: Gc<"3.12">) => T,
  step: (made: T, i: number, n: number) => unknown,
): ScalingCase {
  return (heap, n, gc) => {
    const made = make(heap, n, gc);
    return () => times(n, (i) => step(made, i, n));
  };
}

function keyed(kind: string, keysOf: (heap: Heap, n: number) => Value[]): [string, ScalingCase][] {
  const make = (heap: Heap, n: number) => {
    const [keys, spare] = [keysOf(heap, n), keysOf(heap, n + 1)[n]];
    return { keys, spare, dict: dictOf(heap, keys), set: heap.set(keys) };
  };
  const steps: Record<string, (made: ReturnType<typeof make>, i: number) => unknown> = {
    "dict: has, get, set, size": ({ dict, keys }, i) =>
      dict.has(keys[i]) && dict.set(keys[i], [dict.get(keys[i]), dict.size][1]),
    "dict: delete every key": ({ dict, keys }, i) => dict.delete(keys[i]),
    "dict: one key comes and goes": ({ dict, spare }) => (dict.set(spare, 1), dict.delete(spare)),
    "dict: evict the first key and add it": ({ dict }) => {
      const [key] = first(dict);
      dict.delete(key);
      dict.set(key, 1);
    },
    "set: one member comes and goes": ({ set, spare }) => (set.add(spare), set.delete(spare)),
    "set: take the first until empty": ({ set }) => set.delete(first(set)),
  };
  return [
    [`dict and set: make (${kind})`, (heap, n) => () => make(heap, n)],
    ...Object.entries(steps).map(([name, step]): [string, ScalingCase] => [
      `${name} (${kind})`,
      repeat(make, step),
    ]),
  ];
}

const numbered = (heap: Heap, n: number) => dictOf(heap, range(n));
const list = (heap: Heap, n: number) => heap.list(range(n));
const powerOfTwo = (n: number) => 2 ** Math.round(Math.log2(n));

function box(heap: Heap, n: number) {
  const held = objects(heap, n);
  const box = heap.box(null);
  for (const each of held) box.hold(each);
  return { held, box };
}

function weakrefs(heap: Heap, n: number) {
  const target = heap.list();
  return { heap, target, refs: range(n).map(() => heap.weakref(target, () => {})) };
}

function weakDicts(heap: Heap, n: number) {
  const [held, byKey, byValue] = [objects(heap, n), heap.weakKeyDict(), heap.weakValueDict()];
  held.forEach((each, i) => (byKey.set(each, i), byValue.set(i, each)));
  return { held, byKey, byValue, spare: heap.list() };
}

function attributes(hasSlots: boolean): ScalingCase {
  return (heap, n) => {
    const all = names(n);
    return () => {
      using instance = heap.defineClass("Wide", hasSlots ? { slots: all } : {}).create();
      for (const name of all) instance.set(name, 1);
      for (const [name] of instance.entries()) instance.has(name) && instance.get(name);
      for (const name of all) instance.delete(name);
    };
  };
}

function cycles(heap: Heap, n: number, make: () => Value = () => null): void {
  times(n, () => {
    using cycle = heap.list([make()]);
    cycle.append(cycle);
  });
}

/** Times one action on a heap of `n` lists that all refer to one more. */
function listing(
  action: (gc: Gc<"3.12">, lists: GcObject[], shared: GcObject) => unknown,
): ScalingCase {
  return (heap, n, gc) => {
    const shared = heap.list();
    const lists = range(n).map(() => heap.list([shared]));
    return () => action(gc, lists, shared);
  };
}

export const SCALING_CASES: Readonly<Record<string, ScalingCase>> = {
  ...Object.fromEntries([
    ...keyed("integers", (_, n) => range(n)),
    ...keyed("short strings", (_, n) => names(n)),
    ...keyed("long strings", (_, n) => names(n).map((name) => `a rather long ${name}`)),
    ...keyed("objects", objects),
  ]),
  "dict: the first key": repeat(numbered, first),
  "dict: the first key, then a change": repeat(
    numbered,
    (dict, i) => (first(dict), dict.set(i, 1)),
  ),
  "dict: change it while iterating": (heap, n) => {
    const dict = numbered(heap, n);
    return () => {
      for (const [key] of dict) dict.delete(n - 1 - (key as number)), dict.set(String(key), 1);
    };
  },
  "dict: keys, values, entries, clear": (heap, n) => {
    const dict = numbered(heap, n);
    return () => [dict.keys(), dict.values(), dict.entries(), dict.clear()];
  },
  "dict: add and delete at full capacity": repeat(
    (heap, n) => numbered(heap, powerOfTwo(n)),
    (dict) => (dict.set(-1, 1), dict.delete(-1)),
  ),
  "list: append, get, set": repeat(list, (list, i) => (list.append(list.get(i)), list.set(i, "a"))),
  "list: pop until empty": repeat(list, (list) => list.pop()),
  "list: insert and delete near the end": repeat(
    list,
    (list) => (list.insert(-1, 0), list.delete(-2)),
  ),
  "list: the first item": repeat(list, first),
  "list: append and pop at full capacity": repeat(
    (heap, n) => list(heap, powerOfTwo(n)),
    (list) => (list.append(0), list.pop()),
  ),
  "list: remove the first item (shifts the rest)": repeat(list, (list, i) => list.remove(i)),
  "tuple: get, size, the first item": repeat(
    (heap, n) => heap.tuple(range(n)),
    (tuple, i) => [tuple.get(i), tuple.size, first(tuple)],
  ),
  "instance: many attributes": attributes(false),
  "instance: defineClass with many slots": attributes(true),
  "defineClass: many classes": repeat((heap) => heap, (heap) => heap.defineClass("A").create()),
  "box: drop the oldest": repeat(box, ({ box, held }, i) => box.drop(held[i]!)),
  "box: drop the newest": repeat(box, ({ box, held }, i, n) => box.drop(held[n - 1 - i]!)),
  "box: one hold comes and goes": repeat(box, ({ box, held }) => box.hold(held[0]!).drop(held[0]!)),
  "box: disposeBoxes": (heap, n) => {
    times(n, () => heap.box(null, { dispose() {} }));
    return () => heap.disposeBoxes();
  },
  "weakref: one more to another target": repeat(
    (heap, n) => ({
      refs: objects(heap, n).map((each) => heap.weakref(each)),
      target: heap.list(),
    }),
    ({ target }) => target.heap.weakref(target).decref(),
  ),
  "weakref: one more to the same target": repeat(
    weakrefs,
    ({ heap, target }) => heap.weakref(target).decref(),
  ),
  "weakref: deref and release many to one target": repeat(
    weakrefs,
    ({ refs }, i) => (refs[i]!.deref(), refs[i]!.decref()),
  ),
  "weakref: the death of their target": (heap, n) => {
    const { target } = weakrefs(heap, n);
    return () => target.decref();
  },
  "weak dicts: make": (heap, n) => () => weakDicts(heap, n),
  "weak dicts: get, size, the first entry": repeat(
    weakDicts,
    (
      { byKey, byValue, held },
      i,
    ) => [byKey.get(held[i]!), byValue.get(i), byKey.size, first(byKey), first(byValue.keys())],
  ),
  "weak dicts: one entry comes and goes": repeat(weakDicts, ({ byKey, byValue, spare }) => {
    byKey.set(spare, 1), byKey.delete(spare);
    byValue.set("k", spare), byValue.delete("k");
  }),
  "weak dicts: every entry dies": repeat(weakDicts, ({ held }, i) => held[i]!.decref()),
  "weak dicts: one key in many": repeat(
    (heap) => heap.list(),
    (key) => key.heap.weakKeyDict().set(key, 1),
  ),
  "atoms: one comes and goes, with collections": repeat(
    (heap, n, gc) => ({ gc, list: heap.list(names(n)) }),
    ({ gc, list }, i) => (list.set(i, null), list.set(i, "a"), gc.collect(0)),
  ),
  "gc.get_objects": listing((gc) => gc.get_objects()),
  "gc.get_referrers of one": listing((gc, _, shared) => gc.get_referrers(shared)),
  "gc.get_referrers of many": listing((gc, lists) => gc.get_referrers(...lists)),
  "gc.get_referents of many": listing((gc, lists) => gc.get_referents(...lists)),
  "gc.is_tracked, get_count, get_freeze_count": listing((gc, lists) =>
    lists.map((each) => [gc.is_tracked(each), gc.get_count(), gc.get_freeze_count()])
  ),
  "gc.freeze, unfreeze, collect": listing((gc) => (gc.freeze(), gc.unfreeze(), gc.collect())),
  "heap.verify": listing((gc) => gc.heap.verify()),
  "gc.garbage: fill, then young collections": (heap, n, gc) => {
    cycles(heap, n);
    gc.set_debug(gc.DEBUG_SAVEALL);
    return () => times(n, () => gc.collect(0));
  },
  "gc.callbacks: many": (_, n, gc) => () => {
    times(n, () => gc.callbacks.push(() => {}));
    gc.collect();
  },
  "gc.collect: automatic, as the heap grows": (heap, n, gc) => () => {
    gc.enable();
    times(n, () => (heap.list(), cycles(heap, 1)));
  },
};
