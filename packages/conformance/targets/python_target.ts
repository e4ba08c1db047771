import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import type { Capability } from "../adapter.ts";
import { InputError } from "../input_error.ts";
import { driverProgram } from "../python/jobs.ts";
import { driverSource } from "../python/sources.ts";
import { LIMITS } from "../scenario/scenario.ts";
import { Child, type Launch, TargetError, unexpectedOutput } from "./child.ts";
import type { Attempt, Job, Target } from "./target.ts";
import { adviceOnName } from "./windows.ts";

/** One process runs this many jobs, since some Pythons take seconds to start. */
const BATCH_SIZE = 500;
const PREFIX = "@pygc ";
const NAMES = [
  "CPython",
  "Jython",
  "PyPy",
  "MicroPython",
  "Skulpt",
  "Brython",
  "GraalPy",
  "RustPython",
];

/** Any Python that takes a script's path as its last argument. */
export async function pythonTarget(launch: Launch): Promise<Target> {
  const driver = await driverSource();
  const about = await introduce(launch, driver);
  const name = NAMES.find((each) => each.toLowerCase() === about.name?.toLowerCase()) ??
    about.name!;
  return {
    implementation: {
      name: name === "CPython" && about.platform === "emscripten" ? "CPython (WebAssembly)" : name,
      version: about.version!,
      capabilities: about.capabilities!.split(" ") as Capability[],
      refcounting: about.refcounting === "true",
    },
    pythonVersion: about.python,
    isFreeThreaded: about["free-threaded"] === "true",
    async *run(jobs) {
      for (let done = 0; done < jobs.length;) {
        for await (const attempt of runBatch(launch, driver, jobs.slice(done, done + BATCH_SIZE))) {
          done++;
          yield attempt;
        }
      }
    },
  };
}

async function introduce(launch: Launch, driver: string): Promise<Record<string, string>> {
  const { child, stop } = startScript(launch, `${driver}\n\nintroduce()\n`);
  const about: Record<string, string> = {};
  try {
    while (about.capabilities === undefined) {
      const [word, text] = parse(await child.readLine());
      if (word) about[word] = text;
    }
    return about;
  } catch (error) {
    if (!(error instanceof TargetError)) throw error;
    throw new InputError(
      `${launch.command.join(" ")} ${error.message}\n` +
        "The command must run a Python script whose path is added as its last argument" +
        adviceOnName(launch.command[0]!),
    );
  } finally {
    stop();
  }
}

/** Runs jobs in one process. It stops at the first crash or timeout, and the caller starts anew. */
async function* runBatch(
  launch: Launch,
  driver: string,
  jobs: readonly Job[],
): AsyncIterable<Attempt> {
  const { child, stop } = startScript(launch, driverProgram(driver, jobs));
  try {
    for (const _ of jobs) yield await readRun(child);
  } catch (error) {
    if (!(error instanceof TargetError)) throw error;
    yield { error: `the target ${error.message}` };
  } finally {
    stop();
  }
}

async function readRun(child: Child): Promise<Attempt> {
  child.resetDeadline();
  // Lines before "begin", such as a start-up banner, are ignored.
  while (parse(await child.readLine())[0] !== "begin");
  child.resetDeadline();
  const run: { trace: string[]; stopped?: string } = { trace: [] };
  let skipped: string | undefined;
  while (true) {
    const line = await child.readLine();
    const [word, text] = parse(line);
    if (word === "end") return skipped === undefined ? run : { skipped };
    if (word === "event" && run.trace.length <= LIMITS.events) run.trace.push(text);
    else if (word === "stopped") run.stopped = text;
    else if (word === "skipped") skipped = text;
    else throw unexpectedOutput(line);
  }
}

function parse(line: string): [word: string, text: string] {
  if (!line.startsWith(PREFIX)) return ["", ""];
  const [word, ...rest] = line.slice(PREFIX.length).split(" ");
  const character = (all: string, code: string) =>
    +code <= 0x10ffff ? String.fromCodePoint(+code) : all;
  return [word!, rest.join(" ").replace(/\\(\d+)\\/g, character)];
}

/** Runs the source from a temporary file. `stop` kills the process and removes the file. */
function startScript(launch: Launch, source: string): { child: Child; stop(): void } {
  const folder = mkdtempSync(join(tmpdir(), "pygc-"));
  const remove = () => {
    try {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // Windows cannot remove a file that is still open. That must not fail the run.
    }
    process.off("exit", remove);
  };
  process.on("exit", remove);
  const path = join(folder, "scenarios.py");
  writeFileSync(path, source);
  const child = new Child({ ...launch, command: [...launch.command, path] });
  const stop = () => {
    child[Symbol.dispose]();
    remove();
  };
  return { child, stop };
}
