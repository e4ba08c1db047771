import { Heap, type HeapOptions, type Value } from "@pygc/core";
import type { Space } from "@pygc/core/internal";
import { Engine, GENERATIONS } from "./engine.ts";
import type { ResourceWarning } from "./errors.ts";
import type { ProfileName } from "./profiles/profile.ts";
import { profileNamed } from "./profiles/select.ts";

/** An audit event and its arguments. The generation is -1 if none was given. */
export type AuditEvent =
  | [event: "gc.get_objects", args: [generation: number]]
  | [event: "gc.get_referrers" | "gc.get_referents", args: [objects: Value[]]];

/** Called before the audited function does anything. If it throws, so does the function. */
export type AuditHook = (event: AuditEvent[0], args: AuditEvent[1]) => void;

/** A heap with a collector. It also stands for the interpreter around the `gc` module. */
export interface GcHeap extends Heap {
  /** The profile that it follows. */
  readonly profile: ProfileName;
  /**
   * How many objects and references its collections have read in all: their cost, free of the
   * clock's noise. What a given collection reads may change between releases.
   */
  readonly collectionWork: number;
  /** Like `sys.addaudithook`. Returns a function that removes the hook. */
  addAuditHook(hook: AuditHook): () => void;
  /**
   * Makes each full collection call `empty`, to drain a pool. Returns a function that stops this.
   */
  addFreeList(empty: () => void): () => void;
  /**
   * Collects as an interpreter does when it ends, and returns the warning that Python would give if
   * `gc.garbage` is not empty. The heap stays usable.
   */
  shutdown(): ResourceWarning | undefined;
}

export class CollectedHeap extends Heap implements GcHeap {
  readonly profile: ProfileName;
  readonly #engine: Engine;
  readonly #auditHooks = new Set<AuditHook>();

  constructor(profile: ProfileName, options: HeapOptions) {
    super(options);
    this.profile = profile;
    this.#engine = new Engine(this, profileNamed(profile));
  }

  static engineOf(heap: CollectedHeap): Engine {
    return heap.#engine;
  }

  static audit(heap: CollectedHeap, ...[event, args]: AuditEvent): void {
    if (!heap.#engine.profile.raisesAuditEvents) return;
    for (const hook of [...heap.#auditHooks]) hook(event, args);
  }

  get collectionWork(): number {
    return this.#engine.collector.work;
  }

  addAuditHook(hook: AuditHook): () => void {
    checkFunction(hook, "an audit hook");
    return register<AuditHook>(this.#auditHooks, (event, args) => hook(event, args));
  }

  addFreeList(empty: () => void): () => void {
    checkFunction(empty, "what empties a free list");
    return register(this.#engine.freeLists, () => empty());
  }

  /** Collects first, so that the finalizers of the garbage find their boxes whole. */
  override disposeBoxes(): void {
    this.#engine.collect(2);
    super.disposeBoxes();
  }

  shutdown(): ResourceWarning | undefined {
    return this.#engine.shutDown();
  }
}

/** The generation that each space holds now. The frozen objects are generation 3. */
export function generationsBySpace(heap: GcHeap): Map<Space, number> {
  const { policy } = CollectedHeap.engineOf(heap as CollectedHeap);
  const generations = [...GENERATIONS.map((each) => policy.spacesOf(each)), policy.frozen];
  return new Map(
    generations.flatMap((spaces, generation) => spaces.map((space) => [space, generation])),
  );
}

/** Each caller wraps its function in a new closure, so that one added twice is called twice. */
function register<T>(hooks: Set<T>, hook: T): () => void {
  hooks.add(hook);
  return () => void hooks.delete(hook);
}

function checkFunction(value: unknown, what: string): void {
  if (typeof value !== "function") throw new TypeError(`${what} must be a function`);
}
