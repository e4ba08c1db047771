import assert from "node:assert/strict";
import { fstatSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createGc } from "@pygc/gc-api";
import { Document } from "./open_files.ts";

const PATH = fileURLToPath(import.meta.url);

function isOpen({ descriptor }: Document): boolean {
  try {
    return fstatSync(descriptor).isFile();
  } catch {
    return false;
  }
}

Deno.test("a file closes at its last release or, in a cycle, at the next collection", () => {
  const gc = createGc("3.12");
  let documents: Document[];
  {
    using index = new Document(gc.heap, PATH);
    using chapter = new Document(gc.heap, PATH);
    using note = new Document(gc.heap, PATH);
    index.linkTo(chapter);
    chapter.linkTo(index);
    documents = [index, chapter, note];
    assert.match(chapter.read(), /^import/);
  }
  assert.deepEqual(documents.map(isOpen), [true, true, false]);
  assert.equal(gc.collect(), 2);
  assert.deepEqual(documents.map(isOpen), [false, false, false]);
});
