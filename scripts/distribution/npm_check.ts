import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { inRepository } from "../repository.ts";
import { checkInstalled, copyOfRepository, Folder } from "./consumer.ts";
import { withOnly } from "./only_programs.ts";

/** Of all that npm downloads, with the registry's listings. It is above what the manual states. */
const MAX_FETCHED_MEGABYTES = 60;

Deno.test("the tarballs install under Node, with imports, types and both programs", () => {
  using folder = new Folder();
  const inCheckout = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd: inRepository("."), stdio: "pipe" });
  inCheckout("npm", "run", "build");
  inCheckout("npm", "pack", "--workspaces", "--pack-destination", folder.path);
  const tarballs = [...Deno.readDirSync(folder.path)].map(({ name }) => `./${name}`);
  folder.write("package.json", "{}");
  folder.run("npm", "install", ...tarballs);
  checkInstalled(folder, "@pygc");
});

Deno.test("a git install is small, needs no compiler and no Deno, and gives all", () => {
  using repository = copyOfRepository();
  using folder = new Folder();
  folder.write("package.json", "{}");
  const cache = join(folder.path, "cache");
  const bare = withOnly(folder.path, ["node", "npm", "git", "sh", "basename", "sed", "uname"]);
  folder.run(...bare, "npm", "install", "--cache", cache, `git+file://${repository.path}`);
  const fetched = folder.run("npm", "cache", "ls", "--cache", cache).split("\n")
    .filter((key) => key.endsWith(".tgz"));
  assert.ok(fetched.some((key) => key.includes("/typescript-")));
  assert.deepEqual(fetched.filter((key) => /\/(deno|turbo|esbuild|pyodide)-/.test(key)), []);
  const megabytes = Number.parseInt(folder.run("du", "-sm", cache));
  console.log(`${megabytes} MB fetched`);
  assert.ok(megabytes < MAX_FETCHED_MEGABYTES);
  checkInstalled(folder, "pygc");
});
