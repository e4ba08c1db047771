// Checks, versions and publishes the four packages. If it stops halfway, running it again goes on
// with what is left.

import { readdirSync } from "node:fs";
import { PACKAGES, readJson } from "./packages.ts";
import { inRepository } from "./repository.ts";

const DENO = Deno.execPath();

function fail(message: string): never {
  console.error(`error: ${message}`);
  Deno.exit(2);
}

/** Runs a command with the user's terminal, so that it can ask for a login or a one-time password. */
async function step(what: string, [program, ...args]: readonly string[]): Promise<void> {
  console.error(`\n${what}`);
  const { success } = await new Deno.Command(program!, { args, cwd: inRepository(".") }).spawn()
    .status;
  if (!success) fail(`this step failed: ${what}. Mend the cause, and run the release again`);
}

/** What a command prints, or nothing if it fails. */
function outputOf(program: string, ...args: string[]): string {
  const { success, stdout } = new Deno.Command(program, { args, cwd: inRepository(".") })
    .outputSync();
  return success ? new TextDecoder().decode(stdout).trim() : "";
}

async function commitNewVersion(): Promise<void> {
  await step("Apply the changesets", [DENO, "task", "version"]);
  await step("Stage the new version", ["git", "add", "--all"]);
  const { version } = readJson("package.json");
  await step(`Commit version ${version}`, ["git", "commit", "--message", `Release ${version}`]);
}

/** `deno publish` orders the packages itself, and leaves out those that JSR already has. */
function publishToJsr(): Promise<void> {
  const token = Deno.env.get("JSR_TOKEN");
  return step("Publish to JSR", [DENO, "publish", ...token ? ["--token", token] : []]);
}

/** Each package goes after those that it imports, so that whatever is on npm can be installed. */
async function publishToNpm(version: string): Promise<void> {
  for (const folder of Object.keys(PACKAGES)) {
    const name = `@pygc/${folder}`;
    if (outputOf("npm", "view", `${name}@${version}`, "version") === version) {
      console.error(`\n${name} ${version} is on npm already`);
    } else {
      await step(`Publish ${name} to npm`, ["npm", "publish", "--access=public", "-w", name]);
    }
  }
}

if (Deno.args.length > 0) fail("the release takes no arguments");
if (outputOf("git", "status", "--porcelain") !== "") {
  fail("the checkout has changes that are not committed. Commit or remove them first");
}
await step("Run the tests", [DENO, "task", "test"]);
if (readdirSync(inRepository(".changeset")).some((name) => name.endsWith(".md"))) {
  await commitNewVersion();
}
const { version } = readJson("package.json");
await step("Build for npm", ["npm", "run", "build"]);
await publishToJsr();
await publishToNpm(version);
const tag = `v${version}`;
if (outputOf("git", "tag", "--list", tag) === "") {
  await step(`Tag ${tag}`, ["git", "tag", "--annotate", "--message", `Release ${version}`, tag]);
}
console.error(`\nVersion ${version} is published. Push it with: git push --follow-tags`);
