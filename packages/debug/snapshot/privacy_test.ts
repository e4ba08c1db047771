import assert from "node:assert/strict";
import { chmodSync, statSync, writeFileSync } from "node:fs";
import process from "node:process";
import { readSnapshot, writeHeapSnapshot, writeSnapshot } from "../mod.ts";
import { sample, withFile } from "../testing/files.ts";
import { Sketch } from "../testing/sketch.ts";
import { PRIVATE } from "./privacy.ts";
import { replaceFile } from "./writing.ts";

const ignore = process.platform === "win32";
const modeOf = (path: string) => statSync(path).mode & 0o777;

Deno.test("a file is as private as its source and as what it replaces", { ignore }, async () => {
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
      const snapshot = source === "live" ? new Sketch().snapshot() : await withFile(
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
  "a draft is private before it is filled, even if one was left behind",
  { ignore },
  () =>
    withFile("", async (out) => {
      const draft = await replaceFile(out, (path) => Promise.resolve(path));
      writeFileSync(draft, "");
      for (const path of [out, draft]) chmodSync(path, 0o644);
      assert.equal(await replaceFile(out, (path) => Promise.resolve(modeOf(path)), PRIVATE), 0o600);
    }),
);
