import assert from "node:assert/strict";
import { chmodSync, statSync, writeFileSync } from "node:fs";
import process from "node:process";
import { readSnapshot, writeHeapSnapshot, writeSnapshot } from "../mod.ts";
import { sample, withFile } from "../testing/files.ts";
import { FakeHeap } from "../testing/fake_heap.ts";
import { PRIVATE } from "./privacy.ts";
import { replaceFile } from "./writing.ts";

const ignore = process.platform === "win32";
const modeOf = (path: string) => statSync(path).mode & 0o777;

Deno.test("output is as private as its source and the file it replaces", { ignore }, async () => {
  // Others can read a new file only if the umask lets them.
  const umask = process.umask(0o022);
  const cases: [source: number | "live", replaced: number, expected: number][] = [
    [0o600, 0o644, 0o600],
    [0o640, 0o644, 0o600],
    ["live", 0o644, 0o600],
    [0o644, 0o600, 0o600],
    [0o644, 0o644, 0o644],
  ];
  try {
    for (const [source, replaced, expected] of cases) {
      const snapshot = source === "live" ? new FakeHeap().snapshot() : await withFile(
        sample("snapshot_v1.pygc"),
        (path) => (chmodSync(path, source), readSnapshot(path)),
      );
      for (const write of [writeSnapshot, writeHeapSnapshot]) {
        await withFile("", async (out) => {
          chmodSync(out, replaced);
          await write(snapshot, out);
          assert.equal(modeOf(out), expected, `${write.name}: ${source.toString(8)}`);
        });
      }
    }
  } finally {
    process.umask(umask);
  }
});

Deno.test(
  "the temporary file is private from the start, even if a stale one exists",
  { ignore },
  () =>
    withFile("", async (out) => {
      const temporary = await replaceFile(out, (path) => Promise.resolve(path));
      writeFileSync(temporary, "");
      for (const path of [out, temporary]) chmodSync(path, 0o644);
      assert.equal(await replaceFile(out, (path) => Promise.resolve(modeOf(path)), PRIVATE), 0o600);
    }),
);
