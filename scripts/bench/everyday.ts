// Small programs that make, change and drop objects. The twins are in workloads.py.

import type { Heap, HeapClass, Instance, List } from "@pygc/gc-api";
import { timed, type Workload, type Workloads } from "./workload.ts";
import { nodeClass } from "./workloads.ts";

const texts = new Map<number, string[]>();

/** Words in a scattered order, each of which comes about twice. */
function text(size: number): string[] {
  if (!texts.has(size)) {
    const vocabulary = Array.from({ length: Math.floor(size / 6) + 1 }, (_, i) => `word${i}`);
    const length = Math.floor(size / 3) + 3;
    texts.set(size, Array.from({ length }, (_, i) => vocabulary[i * 48271 % vocabulary.length]!));
  }
  return texts.get(size)!;
}

function tree(Node: HeapClass, height: number): Instance {
  const node = Node.create();
  if (height > 1) {
    const left = tree(Node, height - 1);
    node.set("prev", left);
    left.decref();
    const right = tree(Node, height - 1);
    node.set("next", right);
    right.decref();
  }
  return node;
}

function trees(heap: Heap, size: number): void {
  const Node = nodeClass(heap);
  for (let i = size >> 15; i >= 0; i--) tree(Node, 14).decref();
}

function records(heap: Heap, size: number, words: string[]): void {
  const table = heap.list();
  for (let i = 0; i < size >> 3; i++) {
    const labels = heap.list([words[i + 1], words[i + 2]]);
    const record = heap.dict();
    record.set("number", i);
    record.set("title", words[i]);
    record.set("price", i + 0.75);
    record.set("labels", labels);
    table.append(record);
    labels.decref();
    record.decref();
  }
  table.decref();
}

function wordCounts(heap: Heap, _size: number, words: string[]): void {
  const counts = heap.dict<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  counts.decref();
}

function tuples(heap: Heap, size: number, words: string[]): void {
  const known = Math.min(words.length, 1000);
  for (let i = 0; i < size; i++) heap.tuple([words[i % known], i]).decref();
}

function floats(heap: Heap, size: number): void {
  const levels = heap.list<number>(Array(500).fill(0.5));
  for (let pass = Math.floor(size / 500); pass > 0; pass--) {
    for (let i = 0; i < 500; i++) levels.set(i, levels.get(i) + 0.125);
  }
  levels.decref();
}

/** An entry of the ring is a list of the entry before it and the entry after it. */
function linkFirst(root: List, entry: List): void {
  const first = root.get(1) as List;
  entry.set(0, root);
  entry.set(1, first);
  first.set(0, entry);
  root.set(1, entry);
}

function lru(heap: Heap, size: number): void {
  const root = heap.list();
  root.append(root);
  root.append(root);
  const entries = Array.from({ length: 1024 }, () => heap.list([null, null]));
  for (const entry of entries) linkFirst(root, entry);
  for (let i = 0; i < size >> 1; i++) {
    const entry = entries[i * 389 % 1024]!;
    const before = entry.get(0) as List;
    const after = entry.get(1) as List;
    before.set(1, after);
    after.set(0, before);
    entry.set(0, null);
    entry.set(1, null);
    linkFirst(root, entry);
  }
  for (const entry of entries) entry.decref();
  root.decref();
}

function sets(heap: Heap, size: number): void {
  const distinct = Math.floor(size / 10) + 1;
  for (let pass = 0; pass < 4; pass++) {
    const members = heap.set();
    for (let i = 0; i < 2 * distinct; i++) members.add(i * 4099 % distinct);
    members.decref();
  }
}

function everyday(
  title: string,
  program: (heap: Heap, size: number, words: string[]) => void,
): Workload {
  return {
    title,
    run(gc, size) {
      const words = text(size);
      gc.enable();
      return timed(() => program(gc.heap, size, words));
    },
  };
}

export const EVERYDAY: Workloads = {
  "trees": everyday("Make and drop binary trees of slotted instances", trees),
  "records": everyday("Make records as dicts of strings, floats and a list", records),
  "word-counts": everyday("Count words in a dict", wordCounts),
  "tuples": everyday("Make short-lived tuples", tuples),
  "floats": everyday("Update floats in a list", floats),
  "lru": everyday("Relink an LRU ring", lru),
  "sets": everyday("Fill sets of integers", sets),
};
