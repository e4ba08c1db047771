// The objects of the fault tests: how each kind is made, linked and looked into.

import {
  Box,
  Dict,
  GcObject,
  type Heap,
  HeapSet,
  Instance,
  type KeyOptions,
  List,
  type Value,
  WeakKeyDict,
  Weakref,
  WeakValueDict,
} from "../mod.ts";
import { Host, Mixed, Pair } from "./fixtures.ts";

export const CANARY = "canary";

/** What the objects' hooks need of the program that makes them. */
export interface Program {
  nextChoice(sides: number): number;
  /** Whether a hook may still run operations in this step. */
  hasHookActionsLeft(): boolean;
  misbehave(self?: GcObject): void;
  /** Settles after the current step, and may reject. */
  misbehaveLater(): Promise<void>;
  violation(text: string): void;
  /** Whether the box is reachable, so that disposing of it now would be the heap's fault. */
  needs(box: Box): boolean;
}

/** Makes objects whose hooks inject faults, and records what the heap has done to each. */
export class FaultyObjects {
  /** Hosts that were cleared and stayed dead. Reaching one again is the collector's fault. */
  readonly cleared = new Set<GcObject>();
  /**
   * The objects that make a cycle uncollectable: they have a legacy finalizer, or are not tracked.
   */
  readonly uncollectable: GcObject[] = [];
  readonly undisposed = new Set<Box>();
  /** A list looks empty, and so cleared, while it is being sorted. */
  isSorting = false;
  readonly #closedEarly = new Set<Box>();
  readonly #finalized = new Set<GcObject>();
  /** Instances that got no canary, because the heap was full. */
  readonly #unfinished = new Set<GcObject>();
  /** The dicts that the program made. The others belong to instances and weak dicts. */
  readonly #dicts = new Set<GcObject>();
  readonly #heap: Heap;
  readonly #program: Program;
  readonly #finalizesOnce: boolean;

  constructor(heap: Heap, program: Program, finalizesOnce: boolean) {
    this.#heap = heap;
    this.#program = program;
    this.#finalizesOnce = finalizesOnce;
  }

  make(held: GcObject | undefined): GcObject {
    const heap = this.#heap;
    const makers = [
      () => heap.list([CANARY, held]),
      () => this.#dict(),
      () => heap.set([CANARY], this.#keyOptions()),
      () => heap.tuple([CANARY, held]),
      () => held ? heap.weakref(held, () => this.#program.misbehave()) : heap.list([CANARY]),
      () =>
        this.#program.nextChoice(2)
          ? heap.weakValueDict([], this.#keyOptions())
          : heap.weakKeyDict([], this.#keyOptions()),
      () => this.#instance(),
      () => this.#instance(),
      () => this.#host(Host),
      () => this.#host(Host),
      () => this.#host(Mixed),
      () => this.#host(Pair),
      () => this.#box(held),
      () => this.#box(held),
    ];
    return makers[this.#program.nextChoice(makers.length)]!();
  }

  /** A weakref whose callback uses what it holds. */
  holdingWeakref(target: GcObject, held: GcObject): GcObject {
    return this.#heap.weakref(target, () => this.#program.misbehave(held), { holds: [held] });
  }

  link(holder: GcObject | undefined, value: GcObject | null, other: GcObject | undefined): void {
    const slot = this.#program.nextChoice(2);
    if (holder instanceof Instance) holder.set(`${slot}`, value);
    else if (holder instanceof Dict) holder.set(slot ? value : 0, value);
    else if (holder instanceof HeapSet) holder.add(value);
    else if (holder instanceof List) this.#changeList(holder, value, other);
    else if (holder instanceof WeakValueDict) {
      const key = slot ? other : 0;
      value ? holder.set(key, value) : holder.delete(key);
    } else if (holder instanceof WeakKeyDict) {
      value ? holder.set(other, value) : holder.delete(other);
    } else if (holder instanceof Box) {
      const [first] = contentsOf(holder);
      value ? holder.hold(value) : first && holder.drop(first as GcObject);
    } else if (holder instanceof Pair || (holder instanceof Mixed && slot)) holder.next = value;
    else if (holder instanceof Host) value ? holder.hold(value) : holder.held.pop()?.decref();
  }

  /** Closes a box early, which may dispose of it while it is reachable. */
  close(box: Box): void {
    this.#closedEarly.add(box);
    box.close();
  }

  /**
   * Whether the object has not been cleared. For some types that cannot be seen, and this is true.
   */
  isIntact(object: GcObject): boolean {
    if (object instanceof Pair) return object.label === CANARY;
    if (object instanceof Host) return !this.cleared.has(object);
    if (object instanceof Dict && !this.#dicts.has(object)) return true;
    return [Weakref, WeakKeyDict, WeakValueDict, Box].some((kind) => object instanceof kind) ||
      this.#unfinished.has(object) || contentsOf(object).includes(CANARY);
  }

  #finalize(self: GcObject, isOnce: boolean): void {
    if (isOnce && this.#finalized.has(self)) this.#program.violation(`${self} was finalized twice`);
    this.#finalized.add(self);
    this.#program.misbehave(self);
  }

  #changeList(list: List, value: GcObject | null, other: GcObject | undefined): void {
    const program = this.#program;
    const at = [...list].findIndex((item) => item !== CANARY);
    const change = program.nextChoice(8);
    if (change === 0) this.#sort(list);
    else if (change === 1) list.reverse();
    else if (change === 2) list.extend([value, other]);
    else if (change === 3 && at >= 0) list.splice(at, 1, [value, other]);
    else if (value || at < 0) list.append(value);
    else list.delete(at);
  }

  #sort(list: List): void {
    const wasSorting = this.isSorting;
    this.isSorting = true;
    try {
      list.sort(() => (this.#program.misbehave(list), this.#program.nextChoice(3) - 1));
    } finally {
      this.isSorting = wasSorting;
    }
  }

  /** For half of the containers, hooks under which all keys collide and each equals only itself. */
  #keyOptions(): KeyOptions<Value> | undefined {
    const program = this.#program;
    const misbehave = (key: Value) => program.misbehave(key instanceof GcObject ? key : undefined);
    return program.nextChoice(2) ? undefined : {
      hash: (key) => (misbehave(key), 0),
      equals: (a, b) => (misbehave(program.nextChoice(2) ? a : b), a === b),
    };
  }

  #dict(): Dict {
    const dict = this.#heap.dict([[CANARY, CANARY]], this.#keyOptions());
    this.#dicts.add(dict);
    return dict;
  }

  #instance(): Instance {
    const program = this.#program;
    const hooks = program.nextChoice(6)
      ? { finalize: (self: GcObject) => this.#finalize(self, this.#finalizesOnce) }
      : { legacyFinalize: (self: GcObject) => program.misbehave(self) };
    const slots = program.nextChoice(2) ? [CANARY, "0", "1"] : undefined;
    const instance = this.#heap.defineClass("Node", { slots, ...hooks }).create();
    if (!this.#finalizesOnce || "legacyFinalize" in hooks) this.uncollectable.push(instance);
    try {
      instance.set(CANARY, CANARY);
    } catch (error) {
      this.#unfinished.add(instance);
      instance.decref();
      throw error;
    }
    return instance;
  }

  #host(Kind: typeof Host | typeof Mixed | typeof Pair): GcObject {
    const tracked = this.#program.nextChoice(8) > 0;
    const host = new Kind(this.#heap, { tracked });
    const isOnce = this.#finalizesOnce && tracked;
    if (!isOnce) this.uncollectable.push(host);
    if (host instanceof Pair) host.label = CANARY;
    else Object.assign(host, this.#handWritten(host));
    return Object.assign(host, { finalize: () => this.#finalize(host, isOnce) });
  }

  #handWritten(host: Host): Pick<Host, "traverse" | "clear"> {
    const program = this.#program;
    const clear = () => {
      if (host instanceof Mixed) host.next = null;
      Host.prototype.clear.call(host);
    };
    return {
      traverse: (visit) => {
        const isEarly = program.hasHookActionsLeft() && program.nextChoice(2);
        if (isEarly) program.misbehave(host);
        host.held.forEach(visit);
        if (!isEarly) program.misbehave(host);
      },
      clear: () => {
        this.cleared.add(host);
        clear();
        try {
          program.misbehave(host);
        } finally {
          // What a hook has linked to it since, after resurrecting it, must go as well.
          while (host.held.length > 0) clear();
        }
      },
    };
  }

  #box(held: GcObject | undefined): Box {
    const program = this.#program;
    // A hook of the allocation's own collection may dispose of the box before it is returned.
    const record: { box?: Box; disposals: number } = { disposals: 0 };
    const box = record.box = this.#heap.box(record, {
      weight: [0, 0, 150, 1e6][program.nextChoice(4)],
      dispose: ({ box }) => {
        if (record.disposals++ > 0) program.violation(`${box} was disposed of twice`);
        if (box && !this.#closedEarly.has(box) && program.needs(box)) {
          program.violation(`${box} was disposed of while reachable`);
        }
        this.undisposed.delete(box!);
        program.misbehave(box);
        return program.nextChoice(4) === 3 ? program.misbehaveLater() : undefined;
      },
    });
    if (record.disposals === 0) this.undisposed.add(box);
    return held ? box.hold(held) : box;
  }
}

/** What the object owns, found without calling a hook. */
export function contentsOf(object: GcObject): Value[] {
  if (object instanceof Instance) return object.entries().map(([, value]) => value);
  if (object instanceof Pair) return [object.next];
  if (object instanceof Mixed) return [object.next, ...object.held];
  if (object instanceof Host) return object.held;
  const contents: Value[] = [];
  object.traverse((value) => contents.push(value));
  if (!(object instanceof WeakKeyDict || object instanceof WeakValueDict)) return contents;
  return contents.flatMap((table) => (table as Dict).entries().flat());
}

/** What a weak dict lists. All of it must be alive. */
export function listedBy(object: GcObject): Value[] {
  return object instanceof WeakKeyDict || object instanceof WeakValueDict ? [...object].flat() : [];
}
