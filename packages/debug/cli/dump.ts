import { statSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import type { Command } from "commander";
import { SnapshotError } from "../errors.ts";
import { printable } from "../pictures/text.ts";
import { helperSource, watcherSources } from "../python/sources.ts";
import { type Ending, UserCommand } from "../recording/command.ts";
import { Control } from "../recording/control.ts";
import { groupOf } from "../recording/processes.ts";
import { replaceFile } from "../snapshot/writing.ts";
import { command, output, PRIVATE, refuseOverwriting, statOf } from "./common.ts";
import { scriptPosition, splitForLauncher } from "./launcher_line.ts";
import { adviceOnName, refuseBatchFile } from "./windows.ts";

const HELPER = "pygc_dump.py";

export function dumpCommands(): Command[] {
  return [
    command(
      "dump",
      "run a Python program, and snapshot its heap when it ends, raises or gets SIGTERM; exits 1 if it failed",
      "dump --out heap.pygc -- python app.py --its-flag",
      "dump --out heap.pygc -- python -m package.tool",
    )
      .requiredOption("--out <file>", "the snapshot to write")
      .argument("<command...>", "after --: any command that starts CPython 3.8 or later")
      .addHelpText(
        "after",
        '\nUse "run" for child processes, and for what main() holds until it returns.',
      )
      .action(dump),

    command(
      "helper",
      "write the Python module with which a program snapshots itself",
      `helper --out ${HELPER}`,
    )
      .option("--out <file>", "write here, and not to stdout")
      .action(async ({ out }: { out?: string }) => output(await helperSource(), out)),
  ];
}

async function dump(words: string[], { out }: { out: string }): Promise<void> {
  if (statOf(out)?.isFile() === false) throw new SnapshotError(`--out ${out} is not a file`);
  refuseBatchFile(words[0]!);
  refuseOverwriting(out, ...words.slice(0, (scriptPosition(words) ?? 0) + 1));
  const sources = { ...await watcherSources(), [HELPER]: await helperSource() };
  const { failure, wasAtSigterm, hadChildren } = await replaceFile(out, async (temporary) => {
    const outcome = await runOnce(words, resolve(temporary), sources);
    if (statSync(temporary).size > 0) return outcome;
    throw new SnapshotError(
      `${words[0]} ${outcome.failure ?? "ended"} without writing a snapshot, so ${out} is ` +
        `unchanged. ${outcome.likelyCause}${adviceOnName(words[0]!)}`,
    );
  }, PRIVATE);
  const moment = wasAtSigterm ? " at SIGTERM" : "";
  console.error(`Wrote ${out}${moment}${failure ? `; the program ${failure}` : ""}`);
  if (hadChildren) {
    console.error(
      "The program forked or started another Python, and the snapshot has only the first " +
        `process. For all of them, use: pygc-debug run --out heaps -- ${shellLine(words)}`,
    );
  }
  if (failure) process.exitCode = 1;
}

interface Outcome {
  /** How the program failed, if it did. */
  readonly failure?: string;
  readonly wasAtSigterm: boolean;
  readonly hadChildren: boolean;
  /** The explanation to print if no snapshot was written. */
  readonly likelyCause: string;
}

/** Runs the command, and tells the first Python that it starts to write a snapshot to `path`. */
async function runOnce(
  words: string[],
  path: string,
  sources: Record<string, string>,
): Promise<Outcome> {
  const control = new Control(sources, { settings: { dump: path } });
  const split = splitForLauncher(words);
  const command = new UserCommand(control, {
    environment: split ? undefined : control.environment,
    // Signals go straight to the Python, since a wrapper may not forward them. A Python in a
    // container reports a pid of another namespace, so the pid must be in our process group.
    recipient() {
      const [pid, group] = [Number(control.mark("first")), groupOf(process.pid)];
      return pid > 1 && group && groupOf(pid) === group ? pid : undefined;
    },
  });
  try {
    const line = split ? [...split.python, control.path(HELPER), path, ...split.program] : words;
    return {
      failure: failureOf(await command.run(line)),
      wasAtSigterm: control.mark("sigterm") !== undefined,
      hadChildren: control.mark("children") !== undefined,
      likelyCause: whyNoSnapshot(control),
    };
  } catch (error) {
    if (error instanceof SnapshotError) error.message += adviceOnName(words[0]!);
    throw error;
  } finally {
    command.close();
    control.remove();
  }
}

function failureOf({ code, signal }: Ending): string | undefined {
  return signal ? `was ended by ${signal}` : code === 0 ? undefined : `exited with code ${code}`;
}

function whyNoSnapshot(control: Control): string {
  if (control.mark("first") !== undefined) {
    return "The program must start, and must not be killed, call os._exit() or stay in C code " +
      "after a SIGTERM";
  }
  const [skipped] = control.skipped();
  if (skipped) return printable(`${skipped.executable} cannot be dumped: ${skipped.cause}`);
  return "It must start CPython 3.8 or later. If it is a wrapper that hides PYTHONPATH from that, " +
    "name the Python itself, as in: -- python app.py";
}

/** Quotes a command line for a POSIX shell. */
function shellLine(words: readonly string[]): string {
  return words
    .map((word) => /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)
    .join(" ");
}
