import { type Stats, statSync } from "node:fs";
import process from "node:process";
import { Command, InvalidArgumentError, Option } from "commander";
import { DEFAULT_LIMIT, matcher, type Selector } from "../analysis/why.ts";
import { SnapshotError } from "../errors.ts";
import { printable } from "../pictures/text.ts";
import { loadSnapshot, type RedactOptions } from "../snapshot/files.ts";
import { graphOf, type Snapshot } from "../snapshot/snapshot.ts";
import { writeChunks } from "../snapshot/writing.ts";
import { judge, type JudgedRecording, type JudgeOptions } from "../verdict/judge.ts";
import { isSameFile } from "./same_file.ts";

export { PRIVATE } from "../snapshot/privacy.ts";

const MAX_SUGGESTIONS = 8;

export function command(name: string, description: string, ...examples: string[]): Command {
  const lines = examples.map((example) => `\n  pygc-debug ${example}`).join("");
  return new Command(name).description(description).addHelpText("after", `\nExamples:${lines}`);
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && +text >= least && +text <= most) return +text;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function limitOption(): Option {
  return new Option("--limit <count>", "the most rows in each table")
    .argParser(wholeNumber(1, 10_000)).default(DEFAULT_LIMIT);
}

export function redactOption(): Option {
  return new Option("--redact", "leave out all text from the program's data and arguments");
}

export function ifNoForkOption(): Option {
  return new Option(
    "--if-no-fork <action>",
    "where there is no safe fork: pause the program for each snapshot, or skip the snapshot",
  ).choices(["pause", "skip"]).default("pause");
}

export interface SelectorOptions {
  readonly type?: string;
  readonly address?: string;
}

export function withSelector(base: Command): Command {
  return base
    .option("--type <name>", "the objects of this type, with or without its module")
    .addOption(new Option("--address <hex>", "the one object at this address").conflicts("type"));
}

/** Throws if the selector matches nothing, since that usually means a mistyped name. */
export function selectorIn(snapshot: Snapshot, { type, address }: SelectorOptions): Selector {
  if (type === undefined && address === undefined) {
    throw new SnapshotError("give --type or --address");
  }
  const selector = type === undefined ? { address: address! } : { type };
  const graph = graphOf(snapshot);
  if (graph.select(matcher(graph, selector)).length > 0) return selector;
  if (type === undefined) throw new SnapshotError(`the snapshot has no object at ${address}`);
  const stem = type.toLowerCase().slice(0, 4);
  const similar = [...new Set(graph.type)].map((each) => printable(graph.strings[each]!))
    .filter((name) => name.toLowerCase().includes(stem)).slice(0, MAX_SUGGESTIONS);
  const hint = similar.length > 0
    ? `Types like it: ${similar.join(", ")}`
    : 'The "top" command lists the types';
  throw new SnapshotError(`the snapshot has no object of type ${JSON.stringify(type)}. ${hint}`);
}

/** Overwrites the progress line on stderr. Does nothing unless stderr is a terminal. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

export async function load(path: string, { redact }: RedactOptions): Promise<Snapshot> {
  const snapshot = await loadSnapshot(path, {
    redact,
    onProgress: (done) => showProgress(`reading: ${Math.round(done * 100)}%`),
  });
  showProgress(`analysing ${snapshot.objects} objects`);
  return snapshot;
}

export async function judgeWithProgress(
  folder: string,
  options: JudgeOptions,
): Promise<JudgedRecording> {
  let unsaved: string | undefined;
  try {
    return await judge(folder, {
      ...options,
      onProgress: (snapshot, all) => showProgress(`pygc: analysing snapshot ${snapshot} of ${all}`),
      onUnsaved: (message) => unsaved = message,
    });
  } finally {
    showProgress("");
    if (unsaved) {
      console.error(`pygc: the analysis is not kept for next time: ${printable(unsaved)}`);
    }
  }
}

/** Writes the text to `path`, or to stdout if there is no path. */
export async function output(text: string, path?: string, maxMode?: number): Promise<void> {
  showProgress("");
  if (path === undefined) process.stdout.write(text);
  else await writeChunks(path, [text], maxMode);
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Throws if `out` is one of the input files, also by way of a link. */
export function refuseOverwriting(
  out: string | undefined,
  ...inputs: (string | undefined)[]
): void {
  if (out === undefined || !statOf(out)?.isFile()) return;
  if (inputs.some((input) => input !== undefined && isSameFile(input, out))) {
    throw new SnapshotError(`--out would replace the input ${out}. Give another name`);
  }
}
