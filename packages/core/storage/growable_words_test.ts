import assert from "node:assert/strict";
import { GrowableWords } from "./growable_words.ts";

Deno.test("an array keeps its words as it grows and shrinks, and new ones are 0", () => {
  const owner = new GrowableWords();
  let words: Int32Array = Int32Array.of(7, 8);
  for (const length of [100, 300_000, 2_000_000, 400_000, 900_000, 50, 300_000]) {
    words = owner.resize(words, 2, length);
    assert.ok(words.length >= length && words.length < length + 2 ** 14);
    assert.deepEqual([words[0], words[1], words[length - 1]], [7, 8, 0]);
  }
});

Deno.test("a large array grows in place, so even its unused words stay", () => {
  const owner = new GrowableWords();
  const words = owner.resize(new Int32Array(0), 0, 300_000).fill(5);
  assert.equal(owner.resize(words, 0, 600_000)[299_999], 5);
});

Deno.test("without WebAssembly, a large heap still grows", async () => {
  const code = `
    delete globalThis.WebAssembly;
    const { Heap } = await import(${JSON.stringify(import.meta.resolve("../mod.ts"))});
    const heap = new Heap(), all = heap.list();
    for (let i = 0; i < 100_000; i++) all.append(heap.tuple([i, i, i]));
    heap.verify();
    console.log(String(all.get(99_999).get(2)));`;
  const { stdout, stderr } = await new Deno.Command(Deno.execPath(), { args: ["eval", code] })
    .output();
  assert.equal(new TextDecoder().decode(stdout), "99999\n", new TextDecoder().decode(stderr));
});
