import process from "node:process";
import { type Command, InvalidArgumentError } from "commander";
import { snapshotProcess } from "../attaching/attach.ts";
import { examine } from "../attaching/target.ts";
import { SnapshotError } from "../errors.ts";
import { replaceFile } from "../snapshot/writing.ts";
import { command, ifNoForkOption, PRIVATE, statOf, wholeNumber } from "./common.ts";

const MAX_PID = 2 ** 31 - 1;
const MAX_SECONDS = 86_400;
const INTERRUPTIONS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function attachCommands(): Command[] {
  return [
    command(
      "attach",
      "snapshot a CPython that is already running, at a small risk to it; needs gdb before 3.14",
      "attach 4242 --out heap.pygc",
    )
      .argument("<pid>", "a process of CPython 3.8 or later, on Linux", wholeNumber(1, MAX_PID))
      .requiredOption("--out <file>", "the snapshot to write")
      .option("--timeout <seconds>", "give up after this long", parseTimeout, 30)
      .addOption(ifNoForkOption())
      .action(attach),
  ];
}

function parseTimeout(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && +text > 0 && +text <= MAX_SECONDS) return +text;
  throw new InvalidArgumentError(`Give a number of seconds above 0, and at most ${MAX_SECONDS}.`);
}

async function attach(
  pid: number,
  { out, timeout, ifNoFork }: { out: string; timeout: number; ifNoFork: string },
): Promise<void> {
  if (out === "" || out.endsWith("/") || statOf(out)?.isFile() === false) {
    throw new SnapshotError(`--out ${JSON.stringify(out)} is not a file`);
  }
  const target = examine(pid);
  console.error(
    `warning: attaching has a risk. It pauses process ${pid} (CPython ${target.version}) and ` +
      "runs code in it, which in rare cases can hang or crash it.",
  );
  const interruption = new AbortController();
  const interrupt = () =>
    interruption.abort(new SnapshotError(`interrupted, so ${out} is unchanged`));
  for (const each of INTERRUPTIONS) process.on(each, interrupt);
  try {
    await replaceFile(out, async (temporary) => {
      await snapshotProcess(target, {
        out: temporary,
        seconds: timeout,
        mayPause: ifNoFork === "pause",
        signal: interruption.signal,
      });
    }, PRIVATE);
  } finally {
    for (const each of INTERRUPTIONS) process.off(each, interrupt);
  }
  console.error(`Wrote ${out}`);
}
