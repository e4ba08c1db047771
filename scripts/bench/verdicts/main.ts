// How often the leak verdict is right about a corpus of leaking and healthy programs.

import { basename } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { scratch } from "../../testing/scratch.ts";
import { table } from "../../markdown.ts";
import { debug } from "../../pythons/commands.ts";
import { readCorpus } from "./corpus.ts";
import {
  findings,
  isRight,
  type Machine,
  MACHINES,
  outcomeOf,
  type Result,
  tally,
  type Verdict,
} from "./outcomes.ts";
import {
  busyMachine,
  forgetSummaries,
  pythonsFor,
  record,
  type Recording,
  recordingsIn,
} from "./recordings.ts";

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number above 0.");
  return Number(text);
}

function expression(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

const command = new Command("deno task bench:verdicts")
  .option("--runs <count>", "of each program on each machine", count, 1)
  .option("--jobs <count>", "programs at a time", count, 4)
  .addOption(new Option("--only <machine>", "one state of the machine").choices(MACHINES))
  .option("--filter <regex>", "only the programs whose names match", expression)
  .option("--keep <folder>", "keep the recordings there")
  .addOption(new Option("--judge <folder>", "judge kept recordings").conflicts(["keep", "runs"]))
  .option("--fresh", "delete the snapshots' summaries before judging")
  .exitOverride(({ exitCode }) => Deno.exit(exitCode === 0 ? 0 : 2))
  .parse(Deno.args, { from: "user" });
const options = command.opts<{
  runs: number;
  jobs: number;
  only?: Machine;
  filter?: RegExp;
  keep?: string;
  judge?: string;
  fresh?: boolean;
}>();

const corpus = readCorpus();
const programs = corpus.filter(({ name }) => options.filter?.test(name) ?? true);
const machines = options.only ? [options.only] : MACHINES;

function recordings(folder: string): Recording[] {
  return recordingsIn(folder, programs).filter(({ machine }) => machines.includes(machine));
}

/** A job that fails is reported and sets the exit code, and the other jobs go on. */
async function runJobs(jobs: (() => Promise<void>)[]): Promise<void> {
  const waiting = jobs.values();
  await Promise.all(Array.from({ length: options.jobs }, async () => {
    for (const job of waiting) {
      await job().catch((error: Error) => {
        console.log(`Not counted: ${error.message}`);
        Deno.exitCode = 1;
      });
    }
  }));
}

async function recordAll(folder: string): Promise<void> {
  const runnable = programs.flatMap((program) => {
    const pythons = pythonsFor(program);
    if (pythons.length > 0) return [{ program, pythons }];
    const modules = program.modules.length > 0 ? ` with ${program.modules.join(" and ")}` : "";
    console.log(`Skipped ${program.name}: no CPython ${program.python ?? 3}${modules} was found`);
    return [];
  });
  for (const machine of machines) {
    await using _load = machine === "busy" ? busyMachine() : undefined;
    const runs = Array.from({ length: options.runs }, (_, i) => i + 1);
    console.error(`Recording ${runs.length * runnable.length} runs on a ${machine} machine`);
    await runJobs(runs.flatMap((run) =>
      runnable.map(({ program, pythons }) => {
        // Programs and runs take the Pythons in turn, so that the rates cover every version.
        const python = pythons[(corpus.indexOf(program) + run) % pythons.length]!;
        return () => record(program, python, { folder, machine, run });
      })
    ));
  }
}

async function judge(recording: Recording): Promise<Result> {
  if (options.fresh) forgetSummaries(recording);
  const name = basename(recording.path);
  const { status, stdout, stderr } = await debug("leaks", recording.path, "--json");
  const verdict: Verdict | undefined = stdout.startsWith("{") ? JSON.parse(stdout) : undefined;
  if (!verdict || ["no-leak", "leak", "unknown"][status] !== verdict.answer) {
    const answer = verdict?.answer ?? "no answer";
    throw new Error(`for ${name}, leaks gave ${answer} and exited with ${status}. ${stderr}`);
  }
  const outcome = outcomeOf(recording.program, verdict);
  if (!isRight(outcome)) {
    const found = (["leaks", "rising"] as const).flatMap((list) =>
      findings(verdict, list).map((text) => `${list}: ${text.trim()}`)
    );
    console.log([name, outcome, ...found].join(" | "));
  }
  return { machine: recording.machine, outcome };
}

if (programs.length === 0) command.error(`No program's name matches ${options.filter}.`);
if (options.keep && recordings(options.keep).length > 0) {
  command.error(`${options.keep} has recordings of these programs. Use --judge, or a new folder.`);
}
if (options.judge && recordings(options.judge).length === 0) {
  command.error(`${options.judge} has no recording to judge.`);
}

using temporary = scratch();
const folder = options.judge ?? options.keep ?? temporary.path("recordings");
if (!options.judge) await recordAll(folder);
const results: Result[] = [];
await runJobs(
  recordings(folder).map((recording) => async () => {
    results.push(await judge(recording));
  }),
);
if (results.length > 0) console.log(`\n${table(tally(results))}`);
