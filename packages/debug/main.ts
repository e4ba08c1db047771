#!/usr/bin/env node
/**
 * The `pygc-debug` program. It exits with 0 for success, 1 for findings, and 2 for bad use or
 * input.
 *
 * @module
 */

import process from "node:process";
import { CommanderError } from "commander";
import { attachCommands } from "./cli/attach.ts";
import { command, showProgress } from "./cli/common.ts";
import { dumpCommands } from "./cli/dump.ts";
import { pictureCommands } from "./cli/pictures.ts";
import { questionCommands } from "./cli/questions.ts";
import { runCommands } from "./cli/run.ts";
import { SnapshotError } from "./errors.ts";
import { VERSION } from "./version.ts";

const program = command(
  "pygc-debug",
  "Says why an object is alive, in a snapshot of a real CPython's heap or of a pygc heap.",
  "run --out heaps -- gunicorn app:app",
  "dump --out heap.pygc -- python app.py",
  "why heap.pygc --type Session",
).version(VERSION).showHelpAfterError("Add --help for the options and examples.").exitOverride();

const groups = [runCommands, attachCommands, dumpCommands, questionCommands, pictureCommands];
for (const each of groups.flatMap((commands) => commands())) {
  program.addCommand(each.copyInheritedSettings(program));
}

// EPIPE is not an error here: it means that a reader such as `head` has closed the pipe early.
process.stdout.on("error", (error: Error & { code?: string }) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync(process.argv.slice(2), { from: "user" });
} catch (error) {
  showProgress("");
  if (error instanceof SnapshotError) console.error(`error: ${error.message}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
