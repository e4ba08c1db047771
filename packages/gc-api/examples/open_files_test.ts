import assert from "node:assert/strict";
import { fstatSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createGc, UseAfterFreeError } from "@pygc/gc-api";
import { openDocument, read } from "./open_files.ts";

const PATH = fileURLToPath(import.meta.url);

function isOpen(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isFile();
  } catch {
    return false;
  }
}

Deno.test("a file closes at its last release or, in a cycle, at the next collection", () => {
  const gc = createGc("3.12");
  let descriptors: number[];
  {
    using index = openDocument(gc.heap, PATH);
    using chapter = openDocument(gc.heap, PATH);
    using note = openDocument(gc.heap, PATH);
    index.hold(chapter);
    chapter.hold(index);
    descriptors = [index.value, chapter.value, note.value];
    assert.match(read(chapter), /^import/);
  }
  assert.deepEqual(descriptors.map(isOpen), [true, true, false]);
  assert.equal(gc.collect(), 2);
  assert.deepEqual(descriptors.map(isOpen), [false, false, false]);
});

Deno.test("a closed document cannot read the file that takes over its descriptor", () => {
  const { heap } = createGc("3.12");
  const closed = openDocument(heap, PATH);
  closed.decref();
  using _next = openDocument(heap, PATH);
  assert.throws(() => read(closed), UseAfterFreeError);
});
