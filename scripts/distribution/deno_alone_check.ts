import assert from "node:assert/strict";
import { copyOfRepository, Folder } from "./consumer.ts";
import { withOnly } from "./only_programs.ts";

Deno.test("with no Node on the PATH, a clone installs, starts and passes its tests", () => {
  using clone = copyOfRepository();
  using folder = new Folder();
  const alone = withOnly(folder.path, [Deno.execPath(), "sh"]);
  assert.throws(() => clone.run(...alone, "node", "--version"));
  clone.run(...alone, "deno", "install");
  assert.match(clone.run(...alone, "deno", "task", "start"), /\d{3} passed, 0 failed/);
  // One summary for each package, and one for the rest.
  const summaries = clone.run(...alone, "deno", "task", "test").match(/ok \| \d+ passed/g);
  assert.equal(summaries?.length, 5);
});
