import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import type { Capability } from "../adapter.ts";
import { InputError } from "../input_error.ts";
import { driverSource, program } from "../python/sources.ts";
import { LIMITS } from "../scenario/scenario.ts";
import { Child, type Launch, noise, TargetError } from "./child.ts";
import type { Attempt, Job, Target } from "./target.ts";
import { adviceOnName } from "./windows.ts";

/** One process runs this many jobs, since some Pythons take seconds to start. */
const BATCH = 500;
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
        for await (const attempt of runBatch(launch, driver, jobs.slice(done, done + BATCH))) {
          done++;
          yield attempt;
        }
      }
    },
  };
}

async function introduce(launch: Launch, driver: string): Promise<Record<string, string>> {
  const script = temporaryScript(`${driver}\n\nintroduce()\n`);
  const child = new Child({ ...launch, command: [...launch.command, script.path] });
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
    child[Symbol.dispose]();
    script[Symbol.dispose]();
  }
}

/** Stops after the first error, since the process can no longer be trusted. */
async function* runBatch(
  launch: Launch,
  driver: string,
  jobs: readonly Job[],
): AsyncIterable<Attempt> {
  const script = temporaryScript(program(driver, jobs));
  const child = new Child({ ...launch, command: [...launch.command, script.path] });
  try {
    for (const _ of jobs) yield await readRun(child);
  } catch (error) {
    if (!(error instanceof TargetError)) throw error;
    yield { error: `the target ${error.message}` };
  } finally {
    child[Symbol.dispose]();
    script[Symbol.dispose]();
  }
}

async function readRun(child: Child): Promise<Attempt> {
  child.restartClock();
  // A banner is nobody's fault.
  while (parse(await child.readLine())[0] !== "begin");
  child.restartClock();
  const run: { trace: string[]; stopped?: string } = { trace: [] };
  let skipped: string | undefined;
  while (true) {
    const line = await child.readLine();
    const [word, text] = parse(line);
    if (word === "end") return skipped === undefined ? run : { skipped };
    if (word === "event" && run.trace.length <= LIMITS.events) run.trace.push(text);
    else if (word === "stopped") run.stopped = text;
    else if (word === "skipped") skipped = text;
    else throw noise(line);
  }
}

function parse(line: string): [word: string, text: string] {
  if (!line.startsWith(PREFIX)) return ["", ""];
  const [word, ...rest] = line.slice(PREFIX.length).split(" ");
  const character = (all: string, code: string) =>
    +code <= 0x10ffff ? String.fromCodePoint(+code) : all;
  return [word!, rest.join(" ").replace(/\\(\d+)\\/g, character)];
}

function temporaryScript(source: string): Disposable & { path: string } {
  const folder = mkdtempSync(join(tmpdir(), "pygc-"));
  const remove = () => {
    try {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // Windows keeps a file that is still open, which must not cost the results.
    }
    process.off("exit", remove);
  };
  process.on("exit", remove);
  const path = join(folder, "scenarios.py");
  writeFileSync(path, source);
  return { path, [Symbol.dispose]: remove };
}
