#!/usr/bin/env node
/**
 * The `pygc-conformance` program. It exits with 0 for success, 1 for findings, and 2 for bad use or
 * input.
 *
 * @module
 */

import process from "node:process";
import { Command, CommanderError } from "commander";
import { compareCommand } from "./cli/compare.ts";
import { exportCommand } from "./cli/export.ts";
import { fuzzCommand } from "./cli/fuzz.ts";
import { listCommand } from "./cli/list.ts";
import { examples } from "./cli/options.ts";
import { reportCommand } from "./cli/report.ts";
import { runCommand } from "./cli/run.ts";
import { serveCommand } from "./cli/serve.ts";
import { traceCommand } from "./cli/trace.ts";
import { InputError } from "./input_error.ts";
import { VERSION } from "./version.ts";

const program = new Command("pygc-conformance")
  .description("Checks a garbage collector against Python's gc documentation, and against CPython.")
  .version(VERSION)
  .showHelpAfterError("Add --help for the options and examples.")
  .addHelpText("after", examples("run --profile 3.12", "run -- pypy3"))
  .exitOverride();

const commands = [
  runCommand,
  listCommand,
  compareCommand,
  reportCommand,
  exportCommand,
  fuzzCommand,
  traceCommand,
];
for (const command of commands) program.addCommand(command().copyInheritedSettings(program));
program.addCommand(serveCommand(), { hidden: true });

// A closed pipe, as in `| head`, is not an error.
process.stdout.on("error", (error: Error & { code?: string }) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync(process.argv.slice(2), { from: "user" });
} catch (error) {
  if (error instanceof InputError) console.error(`error: ${error.message}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
