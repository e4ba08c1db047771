// Real open files in a cyclic graph, each closed at a known moment.

import { closeSync, openSync, readFileSync } from "node:fs";
import type { Box, Heap } from "@pygc/gc-api";

/** A file's descriptor. `document.hold(other)` is a link, which keeps the other file open. */
export type Document = Box<number>;

export function openDocument(heap: Heap, path: string): Document {
  return heap.box(openSync(path, "r"), { dispose: closeSync });
}

export function read(document: Document): string {
  return readFileSync(document.value, "utf8");
}
