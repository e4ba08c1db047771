import {
  createGc,
  type Gc,
  GcObject,
  type Heap,
  owning,
  type ProfileName,
  type Value,
} from "../mod.ts";

/** A module with automatic collection off, whose output and unraisable errors are kept. */
export function quietGc<Name extends ProfileName>(
  name: Name,
): { gc: Gc<Name>; lines: string[]; errors: unknown[] } {
  const lines: string[] = [];
  const errors: unknown[] = [];
  const gc = createGc(name, {
    stderr: (text) =>
      lines.push(text.replace(/0x[0-9a-f]+/g, "ADDRESS").replace(/\d+\.\d{4}s/, "TIME").trimEnd()),
    unraisableHook: ({ error }) => errors.push(error),
  });
  gc.disable();
  return { gc, lines, errors };
}

/** Leaves a list that holds itself, and the items, as garbage. */
export function dropCycle(heap: Heap, ...items: Value[]): void {
  using list = heap.list(items);
  list.append(list);
}

/** A well-behaved host type. */
export class Host extends GcObject {
  readonly held: GcObject[] = [];

  hold(object: GcObject): void {
    this.held.push(object.incref());
  }

  traverse(visit: (value: Value) => void): void {
    for (const object of this.held) visit(object);
  }

  clear(): void {
    for (const object of this.held.splice(0)) object.decref();
  }
}

/** A host type that has owned fields and nothing else. */
export class Pair extends owning(GcObject, { next: null as Value, label: null as Value }) {}

/** A host type that has an owned field beside what its hand-written `traverse` reports. */
export class Mixed extends owning(Host, { next: null as Value }) {}
