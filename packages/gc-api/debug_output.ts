import { type GcObject, Instance, type List, Weakref } from "@pygc/core";
import {
  addressText,
  type GarbageObserver,
  reportUnraisable,
  typeNameOf,
} from "@pygc/core/internal";
import type { Profile } from "./profiles/profile.ts";

export const DEBUG_STATS = 1;
export const DEBUG_COLLECTABLE = 2;
export const DEBUG_UNCOLLECTABLE = 4;
export const DEBUG_INSTANCES = 8;
export const DEBUG_OBJECTS = 16;
export const DEBUG_SAVEALL = 32;

/** The debug flags and all that they do. */
export class DebugOutput implements GarbageObserver {
  flags = 0;
  readonly #profile: Profile;
  readonly #garbage: List<GcObject>;

  constructor(profile: Profile, garbage: List<GcObject>) {
    this.#profile = profile;
    this.#garbage = garbage;
  }

  /** The value of `DEBUG_LEAK`. */
  get leakFlags(): number {
    const filters = this.#profile.filtersDebugOutput ? DEBUG_INSTANCES | DEBUG_OBJECTS : 0;
    return DEBUG_COLLECTABLE | DEBUG_UNCOLLECTABLE | DEBUG_SAVEALL | filters;
  }

  has(flag: number): boolean {
    return (this.flags & flag) !== 0;
  }

  wantsCollectable(): boolean {
    return this.has(DEBUG_COLLECTABLE);
  }

  savesAll(): boolean {
    return this.has(DEBUG_SAVEALL);
  }

  save(object: GcObject): void {
    this.#garbage.append(object);
  }

  collectable(object: GcObject): void {
    this.#printObject("collectable", object);
  }

  uncollectable(object: GcObject): void {
    if (this.has(DEBUG_UNCOLLECTABLE)) this.#printObject("uncollectable", object);
  }

  printStart(generation: number, sizes: readonly number[], frozen: number): void {
    this.#print(`gc: collecting generation ${generation}...`);
    this.#print(`gc: objects in each generation: ${sizes.join(" ")}`);
    if (this.#profile.names.includes("freeze")) {
      this.#print(`gc: objects in permanent generation: ${frozen}`);
    }
  }

  printDone(unreachable: number, uncollectable: number, seconds: number): void {
    const found = `, ${unreachable} unreachable, ${uncollectable} uncollectable`;
    const elapsed = `, ${seconds.toFixed(4)}s elapsed`;
    if (!this.#profile.filtersDebugOutput) this.#print(`gc: done${found}${elapsed}`);
    else this.#print(`gc: done${unreachable > 0 ? found : ""}${elapsed}.`);
  }

  printGarbage(): void {
    const items = [...this.#garbage].map((item) =>
      // The program may have appended atoms.
      typeof item === "object" && item !== null
        ? `<${this.#typeName(item)} object at ${addressText(item)}>`
        : String(item)
    );
    this.#print(`      [${items.join(", ")}]`);
  }

  #printObject(verdict: string, object: GcObject): void {
    const filters = this.#profile.filtersDebugOutput;
    const asInstance = filters && object instanceof Instance;
    if (filters && !this.has(asInstance ? DEBUG_INSTANCES : DEBUG_OBJECTS)) return;
    const name = this.#typeName(object) + (asInstance ? " instance at" : "");
    this.#print(`gc: ${verdict} <${name} ${addressText(object)}>`);
  }

  #typeName(object: GcObject): string {
    return object instanceof Weakref ? this.#profile.weakrefTypeName : typeNameOf(object);
  }

  #print(line: string): void {
    const { heap } = this.#garbage;
    try {
      heap.stderr(`${line}\n`);
    } catch (error) {
      reportUnraisable(heap, { error, source: "the stderr sink", object: undefined });
    }
  }
}
