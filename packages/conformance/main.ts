#!/usr/bin/env node
/**
 * The `pygc-conformance` program. It exits with 0 for success, 1 for findings, and 2 for bad use or
 * input.
 *
 * @module
 */

import process from "node:process";
import { Command, CommanderError } from "commander";
import { traceCommand } from "./cli/trace.ts";
import { InputError } from "./input_error.ts";
import { VERSION } from "./version.ts";

const program = new Command("pygc-conformance")
  .description("Checks a garbage collector against Python's gc documentation, and against CPython.")
  .version(VERSION)
  .showHelpAfterError("Add --help for the options and examples.")
  .exitOverride();

for (const command of [traceCommand()]) program.addCommand(command.copyInheritedSettings(program));

try {
  await program.parseAsync(process.argv.slice(2), { from: "user" });
} catch (error) {
  if (error instanceof InputError) console.error(`error: ${error.message}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
