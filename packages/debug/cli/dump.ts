import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import type { Command } from "commander";
import { messageOf, SnapshotError } from "../errors.ts";
import { helperSource } from "../python/sources.ts";
import { replaceFile } from "../snapshot/files.ts";
import { command, output, PRIVATE, refuseOverwriting, statOf } from "./common.ts";

const HELPER = "pygc_dump.py";

export function dumpCommands(): Command[] {
  return [
    command(
      "dump",
      "run a Python program, and snapshot its heap when it ends or raises; exits 1 if it failed",
      "dump --out heap.pygc -- python app.py --its-flag",
      "dump --out heap.pygc -- python -m package.tool",
    )
      .requiredOption("--out <file>", "the snapshot to write")
      .argument("<command...>", "after --: CPython 3.8 or later, with a script, -m or -c")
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
  const at = programPosition(words);
  refuseOverwriting(out, words[at]);
  if (statOf(out)?.isFile() === false) {
    throw new SnapshotError(`--out ${out} is not a file`);
  }
  const folder = await mkdtemp(join(tmpdir(), "pygc-"));
  try {
    const helper = join(folder, HELPER);
    await writeFile(helper, await helperSource());
    const ending = await replaceFile(out, async (draft) => {
      const ending = await run([...words.slice(0, at), helper, resolve(draft), ...words.slice(at)]);
      if (statSync(draft).size > 0) return ending;
      throw new SnapshotError(
        `${words[0]} ${ending ?? "ended"} without writing a snapshot, so ${out} is unchanged. ` +
          "It must be CPython 3.8 or later, start the program, and not be killed or call os._exit()",
      );
    }, PRIVATE);
    console.error(`Wrote ${out}${ending ? `; the program ${ending}` : ""}`);
    if (ending) process.exitCode = 1;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Where the interpreter's own words end, and the script, `-m` or `-c` begins. */
function programPosition(words: string[]): number {
  const marked = words.findIndex((word, i) => i > 0 && /^-[mc]$|\.py$/.test(word));
  const firstFile = words.findIndex((word, i) =>
    i > 0 && !/\.[jt]s$/.test(word) && statOf(word)?.isFile() &&
    !/python[\d.]*(\.exe)?$/.test(word)
  );
  const at = Math.min(...[marked, firstFile].filter((each) => each > 0));
  if (at === Infinity || (words[at]!.startsWith("-") && at === words.length - 1)) {
    throw new SnapshotError("give a Python and what it is to run, such as: -- python app.py");
  }
  if (!words[at]!.startsWith("-") && !existsSync(words[at]!)) {
    throw new SnapshotError(`there is no script ${words[at]}`);
  }
  return at;
}

/** Returns how the program failed, if it did. */
async function run([program, ...args]: string[]): Promise<string | undefined> {
  if (!program) throw new SnapshotError("the name of the Python is empty");
  const child = spawn(program, args, { stdio: "inherit" });
  // Ctrl-C reaches the program too, which then writes its snapshot.
  const ignore = () => {};
  const forward = () => void child.kill("SIGTERM");
  process.on("SIGINT", ignore).on("SIGTERM", forward);
  try {
    const [code, signal] = await once(child, "exit");
    return signal ? `was ended by ${signal}` : code === 0 ? undefined : `exited with code ${code}`;
  } catch (error) {
    throw new SnapshotError(`cannot run ${program}: ${messageOf(error)}`);
  } finally {
    process.off("SIGINT", ignore).off("SIGTERM", forward);
  }
}
