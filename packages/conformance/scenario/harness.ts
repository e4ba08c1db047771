import type { AdaptedHeap, Adapter, Blueprint } from "../adapter.ts";
import { type CallbackAction, type Finalizer, LIMITS, type Slot } from "./scenario.ts";

const SLOTS: readonly Slot[] = [0, 1, 2];

/** The error that a hook throws when the scenario asks for one. */
export class RuntimeError extends Error {
  override name = "RuntimeError";
}

class AttributeError extends Error {
  override name = "AttributeError";
}

/** Wraps the heap under test. It labels objects, installs their hooks, and records the trace. */
export class Harness<Obj> {
  readonly heap: AdaptedHeap<Obj>;
  readonly trace: string[] = [];
  /** Owned references to the objects that finalizers have resurrected or created, oldest first. */
  readonly kept: Obj[] = [];
  readonly finalized: string[] = [];
  step = 0;
  hasPrinted = false;
  readonly labels = new Map<Obj, string>();
  readonly #weakrefs = new Set<Obj>();
  #unfinishedLine = "";

  constructor(adapter: Adapter<Obj>) {
    this.heap = adapter.start({
      stderr: (text) => this.#write(text),
      unraisable: (error) =>
        this.emit(error instanceof RuntimeError ? "unraisable" : `unraisable ${error}`),
    });
  }

  /** Past the limit, finalizers do nothing, which ends an endless resurrection. */
  get isOverEventLimit(): boolean {
    return this.trace.length > LIMITS.events;
  }

  emit(...words: unknown[]): void {
    if (!this.isOverEventLimit) this.trace.push([this.step, ...words].join(" "));
  }

  member(name: string): unknown {
    if (name in this.heap.gc) return (this.heap.gc as Record<string, unknown>)[name];
    throw new AttributeError(`the gc module has no ${name}`);
  }

  call<Result>(name: string, ...args: unknown[]): Result {
    return (this.member(name) as (...args: unknown[]) => Result).apply(this.heap.gc, args);
  }

  labelsOf(values: Iterable<unknown>): string[] {
    return [...values].flatMap((value) => this.labels.get(value as Obj) ?? []);
  }

  create(label: string, blueprint: Blueprint<Obj>): Obj {
    const object = this.heap.create(blueprint);
    this.labels.set(object, label);
    this.#weakrefs.delete(object);
    return object;
  }

  createInstance(kind: "object" | "instance", label: string, finalizer: Finalizer | null): Obj {
    if (finalizer === null) return this.create(label, { kind });
    const hook = (self: Obj) => this.#finalize(self, label, finalizer);
    return this.create(label, {
      kind,
      [finalizer === "legacy" ? "legacyFinalize" : "finalize"]: hook,
    });
  }

  createWeakref(label: string, target: Obj, action: boolean | "throw"): Obj {
    const callback = () => {
      this.emit("callback", label);
      if (action === "throw") throw new RuntimeError(label);
    };
    const weakref = this.heap.weakref!(target, action ? callback : undefined);
    this.labels.set(weakref, label);
    this.#weakrefs.add(weakref);
    return weakref;
  }

  /** Creates an unlabelled object that refers to itself. */
  createCycle(finalize?: () => void): Obj {
    const object = this.heap.create({ kind: "object", finalize });
    this.labels.delete(object);
    this.heap.store(object, 0, object);
    return object;
  }

  /**
   * Makes a ring from slot 0 of `holder`, through `count` new objects, back to `holder`. Each new
   * object also refers to itself. Otherwise freeing the ring would be one recursive deallocation,
   * which overflows a WebAssembly Python's stack.
   */
  closeRing(holder: Obj, count: number): void {
    const { heap } = this;
    heap.store(holder, 0, holder);
    for (let i = 0; i < count; i++) {
      const link = this.createCycle();
      heap.store(link, 1, heap.load(holder, 0));
      heap.store(holder, 0, link);
      heap.decref(link);
    }
  }

  emitDeref(weakref: Obj): void {
    this.emit("deref", this.labelsOf([this.heap.deref!(weakref)])[0] ?? "none");
  }

  clearGarbage(): void {
    while (this.heap.garbage().length > 0 && !this.isOverEventLimit) this.heap.popGarbage();
  }

  gcCallback(
    label: string,
    action: CallbackAction,
  ): (phase: string, info: Record<string, number>) => void {
    return (phase, info) => {
      this.emit("gc_callback", label, phase, info.generation, info.collected, info.uncollectable);
      if (action === "throw") throw new RuntimeError(label);
      if (action === "collect") this.emit("collect", this.call("collect", 0));
      if (action === "keys") this.emit("keys", ...Object.keys(info).sort());
      if (action === "rescue" && phase === "stop") {
        for (const object of this.heap.garbage()) this.heap.store(object, 0, null);
        this.clearGarbage();
      }
    };
  }

  #finalize(self: Obj, label: string, finalizer: Finalizer): void {
    if (this.isOverEventLimit) return;
    const { heap } = this;
    this.emit("finalize", label);
    this.finalized.push(label);
    switch (finalizer) {
      case "resurrect":
        heap.incref(self);
        this.kept.push(self);
        break;
      case "unlink":
        for (const slot of SLOTS) heap.store(self, slot, null);
        break;
      case "collect":
        this.emit("collect", this.call("collect", 0));
        break;
      case "allocate": {
        const list = this.create(`${label}+`, { kind: "list" });
        heap.store(list, 0, list);
        heap.decref(list);
        break;
      }
      case "peek":
        for (const held of SLOTS.map((slot) => heap.load(self, slot))) {
          if (held !== null && this.#weakrefs.has(held)) this.emitDeref(held);
        }
        break;
      case "watch":
        this.kept.push(this.createWeakref(`${label}~`, self, true));
        break;
      case "throw":
        throw new RuntimeError(label);
    }
  }

  #write(text: string): void {
    const lines = (this.#unfinishedLine + text).split("\n");
    this.#unfinishedLine = lines.pop()!;
    this.hasPrinted ||= text !== "";
    for (const line of lines) this.emit("stderr", line);
  }
}
