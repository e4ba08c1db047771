import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { copyOfRepository, Folder } from "./consumer.ts";

/** As Git for Windows does by default. */
function cloneWithCrlf(origin: Folder): Folder {
  const clone = new Folder();
  clone.run("git", "clone", "-qc", "core.autocrlf=true", "-c", "core.eol=crlf", origin.path, ".");
  return clone;
}

function changedFiles(origin: Folder, clone: Folder): string[] {
  return clone.run("git", "ls-files", "-z").split("\0").filter(Boolean).filter((file) =>
    !readFileSync(join(origin.path, file)).equals(readFileSync(join(clone.path, file)))
  );
}

Deno.test("a clone with core.autocrlf has every byte as it was, and passes the format check", () => {
  using origin = copyOfRepository();
  using clone = cloneWithCrlf(origin);
  assert.deepEqual(changedFiles(origin, clone), []);
  assert.equal(clone.run("git", "status", "--porcelain"), "");
  assert.match(clone.run("git", "ls-files", "--stage", ".ci/run"), /^100755 /);
  clone.run(Deno.execPath(), "fmt", "--check");

  // Without the attributes, the same checkout is damaged.
  clone.run("git", "rm", "-q", ".gitattributes");
  rmSync(join(clone.path, ".ci/run"));
  clone.run("git", "checkout-index", ".ci/run");
  assert.deepEqual(changedFiles(origin, clone), [".ci/run"]);
});
