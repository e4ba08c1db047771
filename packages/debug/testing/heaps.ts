import { createGc, type Gc, type GcObject, type List } from "@pygc/gc-api";

/**
 * Builds `size` lists with the given edges between them. Only `roots` keep an external reference.
 */
export function wiredLists(
  size: number,
  edges: readonly (readonly [number, number])[],
  roots: readonly number[],
): { gc: Gc<"3.12">; lists: List[] } {
  const gc = createGc("3.12");
  gc.disable();
  const lists = Array.from({ length: size }, () => gc.heap.list());
  for (const [from, to] of edges) lists[from]!.append(lists[to]!);
  lists.forEach((list, i) => roots.includes(i) || list.decref());
  return { gc, lists };
}

/** Builds a cache of sessions, and the same number of dead parent-child cycles. */
export function leakyHeap(
  sessions: number,
  gc: Gc = createGc("3.12"),
): { gc: Gc; roots: Record<string, GcObject> } {
  const { heap } = gc;
  gc.disable();
  const [Session, Parent, Child] = ["Session", "Parent", "Child"].map((name) =>
    heap.defineClass(name)
  );
  const cache = heap.dict();
  for (let i = 0; i < sessions; i++) {
    using session = Session!.create();
    using history = heap.list();
    session.set("history", history);
    cache.set(`user ${i}`, session);
    using parent = Parent!.create();
    using child = Child!.create();
    parent.set("child", child);
    child.set("parent", parent);
  }
  return { gc, roots: { cache } };
}
