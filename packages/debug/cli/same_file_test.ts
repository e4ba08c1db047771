import assert from "node:assert/strict";
import { linkSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { haveSameInode, isSameFile } from "./same_file.ts";

const file = (ino: bigint, rest = {}) => ({ dev: 1n, ino, size: 5n, mtimeNs: 9n, ...rest });

Deno.test("inodes are compared in all 64 bits, and not at all where there are none", () => {
  const large = 2n ** 60n;
  assert.equal(haveSameInode(file(large), file(large)), true);
  assert.equal(haveSameInode(file(large), file(large + 1n)), false);
  assert.equal(haveSameInode(file(large), file(large, { mtimeNs: 10n })), false);
  assert.equal(haveSameInode(file(7n), file(7n, { dev: 2n })), false);
  for (const none of [0n, -1n, 2n ** 64n - 1n]) {
    assert.equal(haveSameInode(file(none), file(none)), undefined);
  }
});

Deno.test("a link is the same file, and a copy is not", () => {
  const folder = mkdtempSync(join(tmpdir(), "pygc-"));
  const path = (name: string) => join(folder, name);
  try {
    for (const name of ["a", "copy"]) writeFileSync(path(name), "text");
    linkSync(path("a"), path("link"));
    const answers = ["a", "link", "copy", "new"].map((name) => isSameFile(path("a"), path(name)));
    assert.deepEqual(answers, [true, true, false, false]);
    assert.ok(isSameFile(path("new"), `${folder}/./new`));
  } finally {
    rmSync(folder, { recursive: true });
  }
});
