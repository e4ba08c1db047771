// What the manual says of TypeScript's settings, tried on installed packages.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inRepository } from "../repository.ts";

export const TSC: string = inRepository("node_modules/typescript/bin/tsc");

const NO_ERROR = /^$/;
const NEEDS_IMPORT = /TS1479/;

/** `.ts` is CommonJS here. No row skips the packages' declarations or has Node's types. */
const SETTINGS: [typescript: string, extension: string, options: string, output: RegExp][] = [
  ["ours", "mts", "--module node16", NO_ERROR],
  ["ours", "mts", "--module nodenext --lib es2018", NO_ERROR],
  ["ours", "ts", "--module esnext --moduleResolution bundler", NO_ERROR],
  ["ours", "ts", "--module preserve", NO_ERROR],
  ["ours", "ts", "--module node20", NO_ERROR],
  ["ours", "ts", "--module nodenext", NO_ERROR],
  ["ours", "ts", "--module node16", NEEDS_IMPORT],
  ["5.4", "mts", "--module node16 --lib es2018", NO_ERROR],
  ["5.4", "ts", "--module esnext --moduleResolution bundler", NO_ERROR],
  ["5.4", "ts", "--module commonjs --moduleResolution node10", /TS2307/],
];

/** Compiles a program under each of them. `scope` is what the packages' names start with. */
export function checkTypeScriptSettings(project: string, scope: string): void {
  const program = `
    export { Heap } from "${scope}/core";
    export { takeSnapshot } from "${scope}/debug";
    export { pygcAdapter } from "${scope}/conformance";
    import { createGc } from "${scope}/gc-api";
    using ring = createGc("3.12").heap.list();
    for (const item of ring) ring.append(item);`;
  const cwd = join(project, "settings");
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "commonjs" }');
  execFileSync("npm", ["install", "typescript@5.4"], { cwd, stdio: "pipe" });
  for (const [typescript, extension, options, output] of SETTINGS) {
    const tsc = typescript === "ours" ? TSC : "node_modules/typescript/bin/tsc";
    const file = `use.${extension}`;
    writeFileSync(join(cwd, file), program);
    const args = `--noEmit --strict --target es2018 ${options} ${file}`.split(" ");
    const { stdout, stderr } = spawnSync("node", [tsc, ...args], { cwd, encoding: "utf8" });
    assert.match(stdout + stderr, output, `${typescript}: ${args.join(" ")}\n${stdout}${stderr}`);
  }
}
