// Installs scripts/package.json: Deno, turbo and all else that only a checkout needs. They are not
// in the root's manifest, since npm fetches all of that for whoever installs pygc from git.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** These are run from the root. */
const PROGRAMS = ["changeset", "deno", "turbo"];

const tools = fileURLToPath(new URL(".", import.meta.url));
const root = join(tools, "..");

/**
 * Whether this is `npm install` in a checkout, and not the preparation of a git dependency. npm does
 * that twice: in an install that it marks, and from the user's project. Other installers are taken
 * to be preparing a dependency, since `npm test` and its like install the tools anyway.
 */
function isInCheckout() {
  const { _PACOTE_NO_PREPARE_: mark, npm_config_local_prefix: project = root } = process.env;
  const isNpm = /npm-cli\.js$/.test(process.env.npm_execpath ?? "");
  return isNpm && !mark && relative(project, root) === "";
}

function install() {
  const stamp = join(tools, "node_modules/.installed");
  const wanted = createHash("sha256").update(readFileSync(join(tools, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  console.error("Installing Deno and the other tools in scripts/node_modules");
  // No install script is needed, and memlab's would compile an addon and fetch a browser.
  const options = "--ignore-scripts --include=dev --no-dry-run --no-audit --no-fund --prefix";
  execFileSync(process.execPath, [
    `${process.env.npm_execpath}`,
    "ci",
    ...options.split(" "),
    tools,
  ], {
    stdio: ["ignore", process.stderr, "inherit"],
  });
  writeFileSync(stamp, wanted);
}

/** @param {string} name */
function link(name) {
  const folder = join(root, "node_modules/.bin");
  const target = relative(folder, join(tools, "node_modules/.bin", name));
  mkdirSync(folder, { recursive: true });
  if (process.platform === "win32") {
    return writeFileSync(join(folder, `${name}.cmd`), `@"%~dp0${target}.cmd" %*\r\n`);
  }
  rmSync(join(folder, name), { force: true });
  symlinkSync(target, join(folder, name));
}

if (!process.argv.includes("--in-checkout") || isInCheckout()) {
  install();
  PROGRAMS.forEach(link);
}
