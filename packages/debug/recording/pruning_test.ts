import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { prune } from "./pruning.ts";

/** Above any system's highest process id. */
const ENDED = 2 ** 30;
const SIZE = 100_000;

function series(length: number): string[] {
  return Array.from({ length }, (_, i) => `${i + 1}-interval.pygc.gz`);
}

/** Creates these folders with files of equal size, prunes them, and returns what remains. */
async function pruned(folders: Record<string, string[]>, maxBytes: number) {
  const out = mkdtempSync(join(tmpdir(), "pruning-"));
  try {
    for (const [folder, names] of Object.entries(folders)) {
      mkdirSync(join(out, folder));
      for (const name of names) writeFileSync(join(out, folder, name), new Uint8Array(SIZE));
    }
    await prune(Object.keys(folders).map((name) => join(out, name)), maxBytes);
    const namesIn = (folder: string) =>
      readdirSync(join(out, folder)).sort((a, b) => parseInt(a) - parseInt(b));
    return Object.fromEntries(readdirSync(out).map((folder) => [folder, namesIn(folder)]));
  } finally {
    rmSync(out, { recursive: true });
  }
}

Deno.test("a long series keeps 24 evenly spread snapshots, including the first, last and requested", async () => {
  const names = series(45).with(19, "20-request.pygc.gz");
  const left = (await pruned({ "1-1": names }, Infinity))["1-1"]!.map((name) => parseInt(name));
  assert.equal(left.length, 24);
  for (const number of [1, 20, 45]) assert.ok(left.includes(number));
  assert.ok(left.slice(1).every((number, i) => number - left[i]! <= 4), `${left}`);
});

Deno.test("the largest series is thinned first, and the last snapshot goes last", async () => {
  const left = await pruned({ "1-1": series(8), "2-2": series(2) }, 5.5 * SIZE);
  assert.deepEqual([left["1-1"]!.length, left["2-2"]!.length], [3, 2]);
  assert.deepEqual(await pruned({ "1-1": series(8) }, 1.5 * SIZE), { "1-1": [series(8)[7]] });
});

Deno.test("short-lived processes are removed, oldest first, before a series is thinned", async () => {
  const brief = ["1-exit.pygc.gz"];
  const kept = { "1-1": series(3), "3-3": brief, "4-4": brief };
  assert.deepEqual(await pruned({ ...kept, "2-2": brief }, 5.5 * SIZE), kept);
});

Deno.test("the timelines of ended processes do not crowd out a running one", async () => {
  const running = `${process.pid}-1`;
  const ended = Array.from({ length: 20 }, (_, i) => [`${ENDED}-${i + 2}`, ["timeline.jsonl"]]);
  const left = await pruned({ [running]: series(4), ...Object.fromEntries(ended) }, 10 * SIZE);
  assert.deepEqual(left[running], series(4));
  assert.ok(Object.values(left).flat().length <= 10);
});

Deno.test("files that are not snapshots stay", async () => {
  assert.deepEqual(await pruned({ "1-1": [...series(2), "3-notes.txt"] }, 1), {
    "1-1": ["3-notes.txt"],
  });
});
