import { constants } from "node:os";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { type Command, InvalidArgumentError } from "commander";
import { DEFAULT_LIMIT } from "../analysis/why.ts";
import { messageOf, SnapshotError } from "../errors.ts";
import { asPlainText } from "../pictures/sections.ts";
import { printable } from "../pictures/text.ts";
import { recordingSection } from "../pictures/verdicts.ts";
import type { Ending } from "../recording/command.ts";
import { adviceOnFileLimit } from "../recording/inheritance.ts";
import { type RunOptions, SNAPSHOT_SIGNAL, supervise } from "../recording/supervise.ts";
import type { Answer } from "../verdict/verdict.ts";
import type { RedactOptions } from "../snapshot/files.ts";
import {
  command,
  ifNoForkOption,
  judgeWithProgress,
  limitOption,
  output,
  redactOption,
  wholeNumber,
} from "./common.ts";

const MIN_INTERVAL = 0.1;
const EXIT_CODES: Record<Answer, number> = { "no-leak": 0, leak: 1, unknown: 2 };

export function runCommands(): Command[] {
  return [
    command(
      "run",
      "run any command, snapshot every Python under it, and say what leaks; exits as the command does",
      "run --out heaps -- gunicorn --workers 2 app:app",
      "run --out heaps --every 5 -- pytest -q",
    )
      .requiredOption("--out <folder>", "where to record")
      .option(
        "--every <seconds>",
        "between snapshots (default: from 1 up to 60, as it ages)",
        parseInterval,
      )
      .option(
        "--max-disk <megabytes>",
        "beyond this, snapshots are thinned",
        wholeNumber(1, 1e7),
        1000,
      )
      .option("--key", "snapshot when Enter is pressed; the command then gets no input")
      .option(
        "--trace-allocations",
        "find the line that allocates each leak; code that allocates much takes 10 to 60 times as long",
      )
      .addOption(ifNoForkOption())
      .addOption(redactOption())
      .argument("<command...>", "after --: what to run")
      .addHelpText(
        "after",
        `\n${SNAPSHOT_SIGNAL} asks for a snapshot now. SIGHUP, SIGINT, SIGQUIT, SIGTERM,\nSIGUSR1, SIGUSR2 and SIGALRM reach the command.\nPut nohup and prlimit after the --, since Node undoes them as it starts.`,
      )
      .action(run),

    command(
      "leaks",
      'say what keeps growing in what "run" recorded; exits 1 if anything does, 2 if it cannot tell',
      "leaks heaps",
    )
      .argument("<folder>", 'the --out of "run", which may still be going')
      .addOption(limitOption())
      .option("--json", "answer in JSON")
      .addOption(redactOption())
      .action(leaks),
  ];
}

async function leaks(
  folder: string,
  options: RedactOptions & { limit: number; json?: true },
): Promise<void> {
  const recording = await judgeWithProgress(folder, options);
  const processes = recording.processes.map(({ verdict }) => verdict);
  await output(
    options.json
      ? `${JSON.stringify({ ...recording, processes }, null, 2)}\n`
      : asPlainText(recordingSection(recording, options.limit)),
  );
  process.exitCode = EXIT_CODES[recording.answer];
}

function parseInterval(text: string): number {
  if (Number(text) >= MIN_INTERVAL && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError(`Give a number of seconds, ${MIN_INTERVAL} or more.`);
}

async function run(words: string[], options: RunOptions & RedactOptions): Promise<void> {
  if (process.platform === "win32") {
    throw new SnapshotError(
      '"run" needs fork and signals, which Windows lacks. Use "dump", or WSL',
    );
  }
  if (process.stderr.isTTY) {
    const how = options.key ? "press Enter" : `kill -${SNAPSHOT_SIGNAL.slice(3)} ${process.pid}`;
    console.error(`pygc: recording in ${printable(options.out)}. For a snapshot now, ${how}`);
  }
  const fileLimit = adviceOnFileLimit();
  const ending = await supervise(words, options);
  if (fileLimit) console.error(`pygc: ${fileLimit}`);
  if (ending.signal === "SIGHUP") {
    console.error("pygc: a hangup ended the command. To ignore those, write: -- nohup COMMAND");
  }
  try {
    const recording = await judgeWithProgress(options.out, options);
    console.error(`\n${asPlainText(recordingSection(recording, DEFAULT_LIMIT))}`.trimEnd());
  } catch (error) {
    console.error(`pygc: there is no verdict: ${messageOf(error)}`);
  }
  await exitLike(ending);
}

/**
 * Ends this process as the command ended. If the runtime survives the command's signal, the exit
 * code is 128 plus the signal's number, as in a shell.
 */
async function exitLike({ code, signal }: Ending): Promise<void> {
  process.exitCode = code ?? 128 + constants.signals[signal as keyof typeof constants.signals];
  if (!signal || !["SIGHUP", "SIGINT", "SIGTERM", "SIGKILL"].includes(signal)) return;
  await delay(20);
  process.kill(process.pid, signal);
  await delay(20);
}
