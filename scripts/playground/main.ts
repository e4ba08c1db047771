// This program is `deno task playground`. It builds the page and writes it to a file.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { Command } from "commander";
import { buildPage } from "./build.ts";

const command: Command = new Command("playground")
  .description("Builds one self-contained page that shows two profiles side by side.")
  .option("--out <file>", "the page to write", "playground.html")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));

// A task runs in the repository's root, so a relative path starts from where it was typed.
const path = resolve(process.env.INIT_CWD ?? ".", command.parse().opts<{ out: string }>().out);
const page = await buildPage();
try {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, page);
} catch (error) {
  command.error(`error: cannot write ${path}: ${(error as Error).message}`);
}
console.log(`The playground is at ${pathToFileURL(path)}`);
