import assert from "node:assert/strict";
import { PACKAGES, readJson } from "../packages.ts";
import { run } from "../pythons/commands.ts";
import { copyOfRepository } from "./consumer.ts";
import { MockJsr } from "./mock_jsr.ts";
import { MockNpm } from "./mock_npm.ts";

const DENO = Deno.execPath();
const NEXT = `${Number(readJson("package.json").version.split(".")[0]) + 1}.0.0`;
const NAMES = Object.keys(PACKAGES);

Deno.test("the release task, against mock registries", async (t) => {
  await using jsr = new MockJsr();
  await using npm = new MockNpm();
  using copy = copyOfRepository();
  copy.run("npm", "ci");
  copy.run("git", "config", "user.name", "pygc");
  copy.run("git", "config", "user.email", "pygc@example.invalid");
  copy.write(".npmrc", npm.config);
  assert.equal(copy.run("npm", "config", "get", "@pygc:registry").trim(), npm.url);
  copy.write(".changeset/trial.md", '---\n"@pygc/core": major\n---\n\nA trial.\n');

  const release = () =>
    run([DENO, "task", "release"], {
      cwd: copy.path,
      env: { ...jsr.publishEnv, JSR_TOKEN: "mock" },
    });
  // The real tests have run already, and take minutes.
  const commitWithTests = (command: string) => {
    const config = readJson<{ tasks: object }>("deno.json");
    const tasks = { ...config.tasks, test: command };
    copy.write("deno.json", JSON.stringify({ ...config, tasks }));
    copy.run("git", "add", "--all");
    copy.run("git", "commit", "-qm", "Trial");
  };

  await t.step("publishes nothing from changed files, or after a failed test", async () => {
    assert.match((await release()).stderr, /not committed/);
    commitWithTests("exit 1");
    const { status, stderr } = await release();
    assert.match(stderr, /this step failed: Run the tests/);
    assert.deepEqual([status, jsr.uploads.size, npm.published], [2, 0, []]);
  });

  await t.step("stops where npm refuses, and then goes on in order", async () => {
    commitWithTests("exit 0");
    npm.refused = "@pygc/debug";
    assert.match((await release()).stderr, /this step failed: Publish @pygc\/debug to npm/);
    assert.equal(copy.run("git", "tag"), "");
    npm.refused = undefined;
    const { status, stderr } = await release();
    assert.equal(status, 0, stderr);
    assert.deepEqual(npm.published, NAMES.map((name) => `@pygc/${name}@${NEXT}`));
    assert.deepEqual(NAMES.map((name) => jsr.uploads.get(name)?.version), NAMES.map(() => NEXT));
    assert.equal(copy.run("git", "describe"), `v${NEXT}\n`);
  });

  await t.step("moves every version together, with a changelog", () => {
    copy.run(DENO, "test", "-A", "--no-check", "scripts/packages_test.ts");
    assert.equal(copy.run(DENO, "task", "-q", "debug", "--version"), `${NEXT}\n`);
    assert.match(jsr.uploads.get("core")!.files.get("CHANGELOG.md")!, /A trial\./);
    assert.equal(copy.run("git", "status", "--porcelain"), "");
  });
});
