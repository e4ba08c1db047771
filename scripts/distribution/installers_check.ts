// Installing from git with the other package managers.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { readJson } from "../packages.ts";
import { copyOfRepository, Folder } from "./consumer.ts";

const { version } = readJson("package.json");

/** The README's first example, as a user who installed from git would paste it. */
function readmeExample(repository: Folder): string {
  const [, code] = /```js\n(.*?)```/s.exec(Deno.readTextFileSync(`${repository.path}/README.md`))!;
  return `${code!.replaceAll('"@pygc/', '"pygc/')}console.log("ran");\n`;
}

function failureOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    const { stdout, stderr } = error as { stdout: string; stderr: string };
    return stdout + stderr;
  }
  assert.fail("it did not fail");
}

Deno.test("from git", async (t) => {
  using repository = copyOfRepository();
  using tools = new Folder();
  tools.write("package.json", "{}");
  tools.run("npm", "install", "yarn@1", "pnpm@10", "bun@1");
  const path = Deno.env.get("PATH")!;
  using _restore = { [Symbol.dispose]: () => Deno.env.set("PATH", path) };
  Deno.env.set("PATH", `${tools.path}/node_modules/.bin:${path}`);
  const url = `git+file://${repository.path}`;

  const newProject = () => {
    const project = new Folder();
    project.write("package.json", "{}");
    project.write("example.mjs", readmeExample(repository));
    return project;
  };
  const assertWorks = (project: Folder, runtime: string) => {
    assert.equal(project.run(runtime, "example.mjs"), "ran\n");
    for (const program of ["pygc-conformance", "pygc-debug"]) {
      assert.equal(project.run(`node_modules/.bin/${program}`, "--version"), `${version}\n`);
    }
  };

  await t.step("yarn builds it", () => {
    using project = newProject();
    project.run("yarn", "add", url);
    assertWorks(project, "node");
  });

  await t.step("pnpm asks for leave to build it, and then does", () => {
    using project = newProject();
    const [allowlist] = /^onlyBuiltDependencies:\n.*/m
      .exec(failureOf(() => project.run("pnpm", "add", url)))!;
    project.write("pnpm-workspace.yaml", allowlist);
    project.run("pnpm", "add", url);
    assertWorks(project, "node");
  });

  await t.step("bun cannot build it, and is given the commands that work", () => {
    const advice = /npm pack git\+URL && bun remove pygc && bun add \.\/pygc-\*\.tgz/;
    using trusting = newProject();
    assert.match(failureOf(() => trusting.run("bun", "add", "--trust", url)), advice);
    using project = newProject();
    project.run("bun", "add", url);
    assert.match(failureOf(() => project.run("bun", "example.mjs")), advice);

    project.run("npm", "pack", url);
    project.run("bun", "remove", "pygc");
    project.run(
      "bun",
      "add",
      `./${readdirSync(project.path).find((name) => name.endsWith(".tgz"))}`,
    );
    assertWorks(project, "bun");
  });
});
