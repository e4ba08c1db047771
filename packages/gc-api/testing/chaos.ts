import assert from "node:assert/strict";
import {
  Box,
  createGc,
  type Gc,
  GcObject,
  List,
  type ProfileName,
  UseAfterFreeError,
} from "../mod.ts";
import { CANARY, contentsOf, FaultyObjects, listedBy } from "./chaos_objects.ts";

const MAX_OWNED = 24;
const MAX_OBJECTS = 150;
const HOOK_ACTIONS_PER_STEP = 12;

const EXPECTED_ERRORS = [
  "fault#",
  "MemoryError",
  "during its sort",
  "something that it cannot own", // A traverse freed what it had just reported.
  "kept only after its collection", // A dispose that had waited for its turn kept garbage.
];

/**
 * A random program for fault injection. A tape of numbers chooses each operation, and also what
 * each hook does: nothing, throw, resurrect its object, or run further operations.
 */
export class Chaos {
  /** The operations so far, at the top level and in hooks. */
  operations = 0;
  readonly #gc: Gc<"3.12">;
  readonly #tape: readonly number[];
  readonly #owned: GcObject[] = [];
  readonly #thrown: string[] = [];
  readonly #objects: FaultyObjects;
  readonly #violations: string[] = [];
  /** How many calls of `disposeBoxes` are running. */
  #disposingAll = 0;
  /** Whether a `disposeBoxes` may be waiting for an asynchronous `dispose`. */
  #isDisposingLater = false;
  /** Each lets one asynchronous `dispose` go on. */
  readonly #suspended: (() => void)[] = [];
  #reported = "";
  #position = 0;
  #hookActionsLeft = 0;

  constructor(profile: ProfileName, tape: readonly number[]) {
    this.#tape = tape;
    const gc = this.#gc = createGc(profile as "3.12", {
      maxObjects: MAX_OBJECTS,
      stderr: (text) => (this.#misbehave(), this.#reported += text),
      unraisableHook: ({ error }) => (this.#misbehave(), this.#noteError(error)),
    });
    this.#objects = new FaultyObjects(gc.heap, {
      nextChoice: (sides) => this.#nextChoice(sides),
      hasHookActionsLeft: () => this.#hookActionsLeft > 0,
      misbehave: (self) => this.#misbehave(self),
      misbehaveLater: () => this.#misbehaveLater(),
      violation: (text) => this.#violations.push(text),
      needs: (box) =>
        this.#disposingAll === 0 && !this.#isDisposingLater && this.#reachable().has(box),
    }, !profile.startsWith("2."));
    gc.callbacks?.push(() => this.#misbehave());
    gc.heap.addAuditHook(() => this.#misbehave());
    gc.heap.addFreeList(() => this.#misbehave());
  }

  /** Runs to the end of the tape, checking after each step, and then frees everything. */
  async run(): Promise<void> {
    const { error } = console;
    console.error = (...parts: unknown[]) =>
      parts.slice(1).forEach((part) => this.#noteError(part));
    try {
      while (this.#position < this.#tape.length) {
        this.#hookActionsLeft = HOOK_ACTIONS_PER_STEP;
        try {
          this.#act();
        } catch (thrown) {
          this.#noteError(thrown);
        }
        if (this.#suspended.length > 0 && this.#nextChoice(4) === 0) await this.#resumeOne();
        this.#hookActionsLeft = 0;
        this.#check();
      }
      await this.#freeEverything();
    } finally {
      console.error = error;
    }
  }

  #nextChoice(sides: number): number {
    return (this.#tape[this.#position++] ?? 0) % sides;
  }

  #pick(): GcObject | undefined {
    return this.#owned[this.#nextChoice(this.#owned.length || 1)];
  }

  #noteError(error: unknown): void {
    this.#reported += `${error}\n`;
    if (!EXPECTED_ERRORS.some((text) => `${error}`.includes(text))) {
      this.#violations.push((error as Error).stack ?? `${error}`);
    }
  }

  #misbehave(self?: GcObject): void {
    while (this.#hookActionsLeft > 0 && this.#position < this.#tape.length) {
      this.#hookActionsLeft--;
      const choice = this.#nextChoice(8);
      if (choice < 3) return;
      if (choice === 3) {
        throw new Error(`fault#${this.#thrown.push(`fault#${this.#thrown.length + 1};`)};`);
      }
      if (choice > 4) this.#act();
      else if (self?.refcount) {
        this.#objects.cleared.delete(self);
        this.#owned.push(self.incref());
      }
    }
  }

  async #misbehaveLater(): Promise<void> {
    await new Promise<void>((resume) => this.#suspended.push(resume));
    this.#misbehave();
  }

  /** Lets one asynchronous `dispose` end, and gives the heap time to act on that. */
  async #resumeOne(): Promise<void> {
    const at = this.#nextChoice(this.#suspended.length);
    this.#suspended[at]!();
    for (let tick = 0; tick < 10; tick++) await undefined;
    this.#suspended.splice(at, 1);
    if (this.#suspended.length === 0) this.#isDisposingLater = false;
  }

  #act(): void {
    const gc = this.#gc;
    this.operations++;
    const choice = this.#owned.length > MAX_OWNED ? 10 : this.#nextChoice(27);
    if (choice < 5) this.#owned.push(this.#make());
    else if (choice < 10) this.#link(this.#pick(), this.#pick() ?? null);
    else if (choice < 15) {
      this.#owned.splice(this.#nextChoice(this.#owned.length || 1), 1)[0]?.decref();
    } else if (choice === 15) this.#link(this.#pick(), null);
    else if (choice < 19) {
      "get_count" in gc ? gc.collect([0, 1, 1, 2][this.#nextChoice(4)]) : (gc as Gc).collect();
    } else if (choice === 19) gc[this.#nextChoice(3) ? "unfreeze" : "freeze"]?.();
    else if (choice === 20) {
      gc.set_threshold(this.#nextChoice(6), this.#nextChoice(3), this.#nextChoice(3));
    } else if (choice === 21) gc.set_debug([0, 0, 0, 31, 6 + 24, 32][this.#nextChoice(6)]!);
    else if (choice === 22) gc[this.#nextChoice(2) ? "get_referrers" : "get_referents"]?.(CANARY);
    else if (choice === 23 && this.#nextChoice(3) === 0) this.#disposeBoxes();
    else if (choice === 25) this.#actInScope();
    else if (choice === 26) this.#changeBox();
    else gc.garbage.clear();
  }

  /** What a scope has read must outlive whatever the program and its hooks then do. */
  #actInScope(): void {
    this.#gc.heap.scope((own) => {
      const made = own(this.#make());
      const list = this.#owned.find((object) => object instanceof List);
      const read = [made, ...list ?? []].filter((each) => each instanceof GcObject);
      for (let i = 0; i < 3; i++) this.#act();
      const lost = read.find((object) => object.refcount === 0 || !this.#objects.isIntact(object));
      if (lost && !this.#objects.isSorting) this.#violations.push(`a scope lost ${lost}`);
    });
  }

  #changeBox(): void {
    const box = this.#owned.find((object) => object instanceof Box && !object.isClosed) as Box;
    if (box && this.#nextChoice(2)) box.weight = this.#nextChoice(3) * 1e5;
    else if (box) this.#objects.close(box);
  }

  #make(): GcObject {
    // A hook of the allocation's own collection may release the program's references.
    using held = this.#pick()?.incref();
    if (!held || this.#nextChoice(12) > 0) return this.#objects.make(held);
    using target = this.#pick()!.incref();
    return this.#objects.holdingWeakref(target, held);
  }

  #link(holder: GcObject | undefined, value: GcObject | null): void {
    const other = this.#pick();
    try {
      this.#objects.link(holder, value, other);
    } catch (error) {
      // A `hash` or `equals` may release the program's own reference to an argument.
      const isFreed = [holder, value, other].some((object) => object?.refcount === 0);
      if (!(isFreed && error instanceof UseAfterFreeError)) throw error;
    }
  }

  #disposeBoxes(): void {
    const due = [...this.#objects.undisposed].filter((box) => box.refcount > 0);
    this.#disposingAll++;
    this.#gc.heap.disposeBoxes();
    this.#disposingAll--;
    if (this.#suspended.length > 0) return void (this.#isDisposingLater = true);
    const left = due.find((box) => box.refcount > 0 && this.#objects.undisposed.has(box));
    if (left) this.#violations.push(`disposeBoxes() left ${left}`);
  }

  #reachable(): Set<GcObject> {
    const reachable = new Set([...this.#owned, ...this.#gc.garbage]);
    for (const object of reachable) {
      for (const value of contentsOf(object)) if (value instanceof GcObject) reachable.add(value);
    }
    return reachable;
  }

  #check(): void {
    this.#gc.heap.verify();
    for (const object of this.#reachable()) {
      assert.ok(
        object.refcount > 0 && this.#objects.isIntact(object),
        `${object} is reachable, but was cleared`,
      );
      for (const value of listedBy(object)) {
        if (value instanceof GcObject) assert.ok(value.refcount > 0, `${object} lists the dead`);
      }
    }
    assert.deepEqual(this.#violations, []);
    assert.deepEqual(
      this.#thrown.filter((fault) => !this.#reported.includes(fault)),
      [],
      "errors vanished",
    );
  }

  /** With the hooks doing nothing, one collection must free all the garbage. */
  async #freeEverything(): Promise<void> {
    const gc = this.#gc;
    while (this.#suspended.length > 0) await this.#resumeOne();
    await gc.heap.settled();
    gc.set_debug(0);
    gc.unfreeze?.();
    for (const object of this.#objects.uncollectable) {
      if (object.refcount === 0) continue;
      using _held = object.incref();
      object.clear();
    }
    gc.garbage.clear();
    for (const object of this.#owned.splice(0)) object.decref();
    gc.collect();
    this.#check();
    assert.equal(gc.heap.size, 0, "objects outlived the last collection");
    assert.deepEqual([...this.#objects.undisposed].map(String), [], "boxes were not disposed of");
  }
}
