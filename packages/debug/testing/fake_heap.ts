import { Graph, interner, Kind, UNTRACKED } from "../snapshot/graph.ts";
import { type Snapshot, snapshotOf } from "../snapshot/snapshot.ts";

type Details = Partial<Record<"rootName" | "name" | "place" | "allocatedAt", string>>;

/** Builds the snapshot of an imaginary Python program. Each object is identified by its index. */
export class FakeHeap {
  readonly #objects: { type: string; size: number; details: Details }[] = [];
  readonly #references: [to: number, kind: number, label: string | number][][] = [];
  readonly main: number = this.add("module", 0, { rootName: "__main__" });

  /** Adds an object. Giving it a `rootName` also gives it an external reference. */
  add(type: string, size = 0, details: Details = {}): number {
    this.#references.push([]);
    return this.#objects.push({ type, size, details }) - 1;
  }

  /** Returns `to`, for chaining. */
  link(from: number, label: string, to: number, kind: keyof typeof Kind = "attribute"): number {
    this.#references[from]!.push([to, Kind[kind], label]);
    return to;
  }

  append(list: number, item: number): number {
    const references = this.#references[list]!;
    references.push([item, Kind.index, references.length]);
    return item;
  }

  global(name: string, type: string, size = 0): number {
    return this.link(this.main, name, this.add(type, size), "global");
  }

  snapshot(resident?: number): Snapshot {
    const [objects, references] = [this.#objects.length, this.#references.flat().length];
    const graph = new Graph({ source: "a fake heap", objects, references, resident });
    const text = interner(graph.strings);
    text("");
    let edge = 0;
    this.#objects.forEach(({ type, size, details }, node) => {
      graph.address[node] = 16 * (node + 1);
      graph.type[node] = text(type);
      graph.size[node] = size;
      graph.generation[node] = this.#references[node]!.length > 0 ? 0 : UNTRACKED;
      graph.outside[node] = details.rootName ? 1 : 0;
      for (const [key, value] of Object.entries(details)) {
        graph[key as keyof Details][node] = text(value);
      }
      for (const [to, kind, label] of this.#references[node]!) {
        graph.target[edge] = to;
        graph.kind[edge] = kind;
        graph.label[edge++] = typeof label === "string" ? text(label) : label;
      }
      graph.firstEdge[node + 1] = edge;
    });
    return snapshotOf(graph);
  }
}

export function times(count: number, action: (i: number) => void): void {
  for (let i = 0; i < count; i++) action(i);
}
