import assert from "node:assert/strict";
import { readJson } from "../packages.ts";
import { copyOfRepository } from "./consumer.ts";

Deno.test("a changeset moves every version together, and the test notices when it does not", () => {
  using copy = copyOfRepository();
  copy.run("npm", "ci");
  const test = () =>
    copy.run(Deno.execPath(), "test", "-A", "--no-check", "scripts/packages_test.ts");
  copy.write(".changeset/trial.md", '---\n"@pygc/core": major\n---\n\nA trial.\n');
  copy.run("npx", "changeset", "version");
  assert.throws(test, (error: { stdout: string }) => /same version.*FAILED/.test(error.stdout));

  copy.run("git", "checkout", ".");
  copy.write(".changeset/trial.md", '---\n"@pygc/core": major\n---\n\nA trial.\n');
  copy.run(Deno.execPath(), "task", "version");
  test();
  const major = Number(readJson("package.json").version.split(".")[0]) + 1;
  assert.equal(copy.run(Deno.execPath(), "task", "-q", "debug", "--version"), `${major}.0.0\n`);
});
