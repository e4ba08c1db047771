import assert from "node:assert/strict";
import {
  createGc,
  Dict,
  type Gc,
  GcObject,
  HeapSet,
  Instance,
  List,
  type ProfileName,
  type Value,
  Weakref,
} from "../mod.ts";
import { Host } from "./fixtures.ts";

const CANARY = "canary";
const MAX_OWNED = 24;
const MAX_OBJECTS = 150;
const HOOK_ACTIONS_PER_STEP = 12;

/** A program that follows a tape of numbers, and whose every hook misbehaves by the same tape. */
export class Chaos {
  /** The operations so far, at the top level and in hooks. */
  operations = 0;
  readonly #gc: Gc<"3.12">;
  readonly #tape: readonly number[];
  readonly #owned: GcObject[] = [];
  readonly #thrown: string[] = [];
  readonly #finalized = new Set<GcObject>();
  /** Hosts that were cleared and stayed dead. Reaching one again is the collector's fault. */
  readonly #cleared = new Set<GcObject>();
  /** Instances that got no canary, because the heap was full. */
  readonly #unfinished = new Set<GcObject>();
  /** What no collection frees if it is in a cycle: it has a legacy finalizer, or is not tracked. */
  readonly #stubborn: (Instance | Host)[] = [];
  /** Hosts without collector support, which are finalized at each death. */
  readonly #unseen = new Set<GcObject>();
  readonly #violations: string[] = [];
  readonly #finalizesOnce: boolean;
  #reported = "";
  #position = 0;
  #fuel = 0;

  constructor(profile: ProfileName, tape: readonly number[]) {
    this.#tape = tape;
    this.#finalizesOnce = !profile.startsWith("2.");
    const gc = this.#gc = createGc(profile as "3.12", {
      maxObjects: MAX_OBJECTS,
      stderr: (text) => (this.#misbehave(), this.#reported += text),
      unraisableHook: ({ error }) => (this.#misbehave(), this.#noteError(error)),
    });
    gc.callbacks?.push(() => this.#misbehave());
    gc.heap.addAuditHook(() => this.#misbehave());
    gc.heap.addFreeList(() => this.#misbehave());
  }

  /** Runs to the end of the tape, checking after each step, and then frees everything. */
  run(): void {
    const { error } = console;
    console.error = (...parts: unknown[]) =>
      parts.slice(1).forEach((part) => this.#noteError(part));
    try {
      while (this.#position < this.#tape.length) {
        this.#fuel = HOOK_ACTIONS_PER_STEP;
        try {
          this.#act();
        } catch (thrown) {
          this.#noteError(thrown);
        }
        this.#fuel = 0;
        this.#check();
      }
      this.#windUp();
    } finally {
      console.error = error;
    }
  }

  #roll(sides: number): number {
    return (this.#tape[this.#position++] ?? 0) % sides;
  }

  #pick(): GcObject | undefined {
    return this.#owned[this.#roll(this.#owned.length || 1)];
  }

  #noteError(error: unknown): void {
    this.#reported += `${error}\n`;
    // The last is a traverse that frees what it has just reported.
    if (!/fault#|MemoryError|something that it cannot own/.test(`${error}`)) {
      this.#violations.push((error as Error).stack ?? `${error}`);
    }
  }

  #misbehave(self?: GcObject): void {
    while (this.#fuel > 0 && this.#position < this.#tape.length) {
      this.#fuel--;
      const choice = this.#roll(8);
      if (choice < 3) return;
      if (choice === 3) {
        throw new Error(`fault#${this.#thrown.push(`fault#${this.#thrown.length + 1};`)};`);
      }
      if (choice > 4) this.#act();
      else if (self?.refcount) {
        this.#cleared.delete(self);
        this.#owned.push(self.incref());
      }
    }
  }

  #act(): void {
    const gc = this.#gc;
    this.operations++;
    const choice = this.#owned.length > MAX_OWNED ? 10 : this.#roll(24);
    if (choice < 5) this.#owned.push(this.#make());
    else if (choice < 10) this.#link(this.#pick(), this.#pick() ?? null);
    else if (choice < 15) this.#owned.splice(this.#roll(this.#owned.length || 1), 1)[0]?.decref();
    else if (choice === 15) this.#link(this.#pick(), null);
    else if (choice < 19) {
      "get_count" in gc ? gc.collect([0, 1, 1, 2][this.#roll(4)]) : (gc as Gc).collect();
    } else if (choice === 19) gc[this.#roll(3) ? "unfreeze" : "freeze"]?.();
    else if (choice === 20) gc.set_threshold(this.#roll(6), this.#roll(3), this.#roll(3));
    else if (choice === 21) gc.set_debug([0, 0, 0, 31, 6 + 24, 32][this.#roll(6)]!);
    else if (choice === 22) gc[this.#roll(2) ? "get_referrers" : "get_referents"]?.(CANARY);
    else gc.garbage.clear();
  }

  #make(): GcObject {
    const { heap } = this.#gc;
    // A hook of the allocation's own collection may release the program's reference.
    using held = this.#pick()?.incref();
    const finalize = (self: GcObject) => {
      if (this.#finalizesOnce && this.#finalized.has(self) && !this.#unseen.has(self)) {
        this.#violations.push(`${self} was finalized twice`);
      }
      this.#finalized.add(self);
      this.#misbehave(self);
    };
    switch (this.#roll(10)) {
      case 0:
        return heap.list([CANARY, held]);
      case 1:
        return heap.dict([[CANARY, CANARY]]);
      case 2:
        return heap.set([CANARY]);
      case 3:
        return heap.tuple([CANARY, held]);
      case 4:
        return held ? heap.weakref(held, () => this.#misbehave()) : heap.list([CANARY]);
      case 5:
      case 6: {
        const hooks = this.#roll(6)
          ? { finalize }
          : { legacyFinalize: (self: GcObject) => this.#misbehave(self) };
        const instance = heap.defineClass("Node", {
          slots: this.#roll(2) ? [CANARY, "0", "1"] : undefined,
          ...hooks,
        }).create();
        if (!this.#finalizesOnce || "legacyFinalize" in hooks) this.#stubborn.push(instance);
        try {
          instance.set(CANARY, CANARY);
        } catch (error) {
          this.#unfinished.add(instance);
          instance.decref();
          throw error;
        }
        return instance;
      }
      default:
        return this.#makeHost(finalize);
    }
  }

  #makeHost(finalize: (self: GcObject) => void): Host {
    const tracked = this.#roll(8) > 0;
    const host = new Host(this.#gc.heap, { tracked });
    if (!this.#finalizesOnce || !tracked) this.#stubborn.push(host);
    if (!tracked) this.#unseen.add(host);
    return Object.assign(host, {
      finalize: () => finalize(host),
      traverse: (visit: (value: Value) => void) => {
        const isEarly = this.#fuel > 0 && this.#roll(2);
        if (isEarly) this.#misbehave(host);
        host.held.forEach(visit);
        if (!isEarly) this.#misbehave(host);
      },
      clear: () => {
        this.#cleared.add(host);
        Host.prototype.clear.call(host);
        try {
          this.#misbehave(host);
        } finally {
          // What a hook has linked to it since, after resurrecting it, must go as well.
          while (host.held.length > 0) Host.prototype.clear.call(host);
        }
      },
    });
  }

  #link(holder: GcObject | undefined, value: GcObject | null): void {
    const slot = this.#roll(2);
    if (holder instanceof Instance) holder.set(`${slot}`, value);
    else if (holder instanceof Dict) holder.set(slot ? value : 0, value);
    else if (holder instanceof HeapSet) holder.add(value);
    else if (holder instanceof List) {
      value || holder.size < 2 ? holder.append(value) : holder.delete(-1);
    } else if (holder instanceof Host) value ? holder.hold(value) : holder.held.pop()?.decref();
  }

  #check(): void {
    this.#gc.heap.verify();
    const reachable = new Set([...this.#owned, ...this.#gc.garbage]);
    for (const object of reachable) {
      const contents: Value[] = object instanceof Instance
        ? object.entries().map(([, value]) => value)
        : [];
      if (object instanceof Host) contents.push(...object.held);
      else if (!(object instanceof Instance)) object.traverse((value) => contents.push(value));
      const isWhole = object instanceof Host
        ? !this.#cleared.has(object)
        : object instanceof Weakref || contents.includes(CANARY);
      assert.ok(
        object.refcount > 0 && (isWhole || this.#unfinished.has(object)),
        `${object} is reachable, but was cleared`,
      );
      for (const value of contents) if (value instanceof GcObject) reachable.add(value);
    }
    assert.deepEqual(this.#violations, []);
    assert.deepEqual(
      this.#thrown.filter((fault) => !this.#reported.includes(fault)),
      [],
      "errors vanished",
    );
  }

  /** With the hooks quiet, one collection must take all the garbage that there is. */
  #windUp(): void {
    const gc = this.#gc;
    gc.set_debug(0);
    gc.unfreeze?.();
    for (const object of this.#stubborn) {
      if (object.refcount === 0) continue;
      using _held = object.incref();
      object.clear();
    }
    gc.garbage.clear();
    for (const object of this.#owned.splice(0)) object.decref();
    gc.collect();
    this.#check();
    assert.equal(gc.heap.size, 0, "objects outlived the last collection");
  }
}
