import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, statSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import type { Command } from "commander";
import { messageOf, SnapshotError } from "../errors.ts";
import { helperSource } from "../python/sources.ts";
import { groupOf, send } from "../recording/processes.ts";
import { replaceFile } from "../snapshot/writing.ts";
import { command, output, PRIVATE, refuseOverwriting, statOf } from "./common.ts";
import { pythonEnd } from "./find_python.ts";
import { readPythonLine, shellLine } from "./python_line.ts";
import { adviceOnName, refuseBatchFile } from "./windows.ts";

const HELPER = "pygc_dump.py";
/** Our handler of SIGTERM waits for bytecode, which a program that is busy in C may never reach. */
const PATIENCE_MILLISECONDS = 10_000;

export function dumpCommands(): Command[] {
  return [
    command(
      "dump",
      "run a Python program, and snapshot its heap when it ends, raises or gets SIGTERM; exits 1 if it failed",
      "dump --out heap.pygc -- python app.py --its-flag",
      "dump --out heap.pygc -- python -m package.tool",
    )
      .requiredOption("--out <file>", "the snapshot to write")
      .argument("<command...>", "after --: CPython 3.8 or later, with its usual command line")
      .addHelpText(
        "after",
        '\nUse "run" for other commands, for child processes, and for what main() holds until it returns.',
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
  const { python, program } = readCommand(words, out);
  const folder = await mkdtemp(join(tmpdir(), "pygc-"));
  try {
    const helper = join(folder, HELPER);
    await writeFile(helper, await helperSource());
    // The launcher adds a line for each thing that it has to tell us.
    await writeFile(`${helper}.notes`, "");
    const notes = () =>
      statOf(folder) ? readFileSync(`${helper}.notes`, "utf8").split(/\r?\n/) : [];
    const ending = await replaceFile(out, async (draft) => {
      const ending = await run([...python, helper, resolve(draft), ...program], notes);
      if (statSync(draft).size > 0) return ending;
      throw new SnapshotError(
        `${words[0]} ${ending ?? "ended"} without writing a snapshot, so ${out} is unchanged. ` +
          "It must be CPython 3.8 or later, start the program, and not be killed or call os._exit()" +
          adviceOnName(words[0]!) +
          (notes().includes("children") ? `. For its child processes, ${useRun(words)}` : ""),
      );
    }, PRIVATE);
    const moment = notes().includes("sigterm") ? " at SIGTERM" : "";
    console.error(`Wrote ${out}${moment}${ending ? `; the program ${ending}` : ""}`);
    if (notes().includes("children")) {
      console.error(
        "The program forked or started another Python, and the snapshot has only the first " +
          `process. For all of them, ${useRun(words)}`,
      );
    }
    if (ending) process.exitCode = 1;
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** The words that go before our launcher, and those that go after it. */
function readCommand(words: string[], out: string): { python: string[]; program: string[] } {
  if (statOf(out)?.isFile() === false) throw new SnapshotError(`--out ${out} is not a file`);
  refuseBatchFile(words[0]!);
  const end = pythonEnd(words);
  if (end === undefined) {
    throw new SnapshotError(
      `"dump" needs a Python interpreter, as in: -- python app.py. ${shellLine(words)} does not ` +
        `name one. For any command that starts CPython, ${useRun(words)}`,
    );
  }
  const { options, program, script, readsStdin } = readPythonLine(words.slice(end));
  if (readsStdin && process.stdin.isTTY) {
    throw new SnapshotError("give a Python and what it is to run, such as: -- python app.py");
  }
  // A prefix may change the folder, and then it is for Python to say.
  if (script !== undefined && end === 1 && !existsSync(script)) {
    throw new SnapshotError(`there is no script ${script}`);
  }
  refuseOverwriting(out, script, ...words.slice(0, end));
  return { python: [...words.slice(0, end), ...options], program };
}

function useRun(words: string[]): string {
  if (process.platform === "win32") return 'use "run" under WSL';
  return `use: pygc-debug run --out heaps -- ${shellLine(words)}`;
}

/** Returns how the program failed, if it did. */
async function run(
  [program, ...args]: string[],
  notes: () => string[],
): Promise<string | undefined> {
  let child: ChildProcess;
  // A prefix may not pass a signal on. One that makes a container gives its own numbers.
  const signalPython = (signal: string) => {
    const [pid, group] = [Number(notes()[0]?.split(" ")[1]), groupOf(process.pid)];
    const target = pid > 1 && group && groupOf(pid) === group ? pid : child.pid;
    if (target) send(target, signal);
  };
  const endIfStuck = () => {
    const state = notes().filter((note) => /^(mortal|handled|writing)$/.test(note)).at(-1);
    if (state !== "mortal") return;
    console.error("The program is busy outside Python's bytecode, and did not answer SIGTERM");
    signalPython("SIGKILL");
  };
  let timer: ReturnType<typeof setTimeout> | undefined;
  const forward = () => {
    signalPython("SIGTERM");
    timer ??= setTimeout(endIfStuck, PATIENCE_MILLISECONDS);
  };
  // Ctrl-C reaches the program too, which then writes its snapshot.
  const ignore = () => {};
  process.on("SIGINT", ignore).on("SIGTERM", forward);
  try {
    // It throws some failures, such as a command line that is too long, and sends others.
    child = spawn(program!, args, { stdio: "inherit" });
    const [code, signal] = await once(child, "exit");
    return signal ? `was ended by ${signal}` : code === 0 ? undefined : `exited with code ${code}`;
  } catch (error) {
    throw new SnapshotError(`cannot run ${program}: ${messageOf(error)}${adviceOnName(program!)}`);
  } finally {
    clearTimeout(timer);
    process.off("SIGINT", ignore).off("SIGTERM", forward);
  }
}
