// Real open files in a cyclic graph, each closed at a known moment.

import { closeSync, openSync, readFileSync } from "node:fs";
import { GcObject, type Heap, type Value } from "@pygc/gc-api";

/** A document that keeps its file open, and keeps alive the documents that it links to. */
export class Document extends GcObject {
  readonly descriptor: number;
  readonly #links: Document[] = [];

  constructor(heap: Heap, path: string) {
    // Opened first: if this throws, there is no object to release.
    const descriptor = openSync(path, "r");
    super(heap);
    this.descriptor = descriptor;
  }

  linkTo(other: Document): void {
    this.#links.push(other.incref());
  }

  read(): string {
    return readFileSync(this.descriptor, "utf8");
  }

  override finalize(): void {
    closeSync(this.descriptor);
  }

  traverse(visit: (value: Value) => void): void {
    this.#links.forEach(visit);
  }

  clear(): void {
    for (const link of this.#links.splice(0)) link.decref();
  }
}
