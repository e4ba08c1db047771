// Builds each package's dist/ for npm. It is plain Node, since `npm install git+…` runs it.

import { execFileSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const tsc = findCompiler();

function findCompiler() {
  try {
    const manifest = createRequire(import.meta.url).resolve("typescript/package.json");
    return join(dirname(manifest), "bin/tsc");
  } catch (cause) {
    // Bun runs this script for a trusted git dependency, but without installing TypeScript first.
    throw new Error(
      "pygc cannot be built, because TypeScript is not installed. In a clone, run npm install. " +
        "With Bun, let npm make a tarball: " +
        "npm pack git+URL && bun remove pygc && bun add ./pygc-*.tgz",
      { cause },
    );
  }
}

/** Each after those that it imports. */
const PACKAGES = ["core", "gc-api", "debug", "conformance"];

/** @param {string} name */
function build(name) {
  const folder = join(root, "packages", name);
  const dist = join(folder, "dist");
  const { exports } = JSON.parse(readFileSync(join(folder, "deno.json"), "utf8"));
  rmSync(dist, { recursive: true, force: true });
  const options = [
    "--target es2022 --lib es2023,esnext.disposable --module nodenext --types node --strict",
    "--declaration --skipLibCheck --verbatimModuleSyntax --rewriteRelativeImportExtensions",
    "--rootDir . --outDir dist",
  ].flatMap((line) => line.split(" "));
  execFileSync(process.execPath, [tsc, ...options, ...Object.values(exports)], {
    cwd: folder,
    stdio: "inherit",
  });
  cpSync(join(root, "LICENSE"), join(dist, "LICENSE"));
  // JSR forbids this line in the source. Without it, users need the library in their tsconfig.
  const types = join(dist, "mod.d.ts");
  writeFileSync(types, `/// <reference lib="esnext.disposable" />\n${readFileSync(types, "utf8")}`);
  if (!existsSync(join(folder, "python"))) return;
  const files = readdirSync(join(folder, "python"), { recursive: true, encoding: "utf8" });
  for (const file of files.filter((each) => each.endsWith(".py"))) {
    cpSync(join(folder, "python", file), join(dist, "python", file));
  }
  chmodSync(join(dist, "main.js"), 0o755);
}

/**
 * A git install delivers the root package alone, so its copy has no `@pygc/…` to resolve.
 * @param {string} name
 */
function copyWithRelativeImports(name) {
  const copy = join(root, "dist", name);
  cpSync(join(root, "packages", name, "dist"), copy, { recursive: true });
  for (
    const file of readdirSync(copy, { recursive: true, encoding: "utf8" }).filter((each) =>
      /\.[jt]s$/.test(each)
    )
  ) {
    const path = join(copy, file);
    const pathTo = (/** @type {string[]} */ ...[, other, entry = "mod"]) =>
      ` from "${
        relative(dirname(path), join(root, "dist", other, `${entry}.js`)).replaceAll("\\", "/")
      }"`;
    writeFileSync(
      path,
      readFileSync(path, "utf8").replace(
        /(?<=^(?:import|export|}).*) from "@pygc\/([\w-]+)(?:\/(\w+))?"/gm,
        pathTo,
      ),
    );
  }
}

rmSync(join(root, "dist"), { recursive: true, force: true });
for (const name of PACKAGES) {
  build(name);
  copyWithRelativeImports(name);
}
