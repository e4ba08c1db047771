import assert from "node:assert/strict";
import { copyOfRepository, Folder } from "./consumer.ts";
import { withOnly } from "./only_programs.ts";

Deno.test("with no Node on the PATH, a clone installs, starts and passes the tests of core", () => {
  using clone = copyOfRepository();
  using folder = new Folder();
  const alone = withOnly(folder.path, [Deno.execPath(), "sh"]);
  assert.throws(() => clone.run(...alone, "node", "--version"));
  clone.run(...alone, "deno", "install");
  assert.match(clone.run(...alone, "deno", "task", "start"), /\d{3} passed, 0 failed/);
  // The other packages' tests run in the same way, and would take minutes.
  const tested = clone.run(...alone, "deno", "task", "--filter", "@pygc/core", "test");
  assert.match(tested, /ok \| \d+ passed/);
});
