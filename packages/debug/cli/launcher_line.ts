// `dump` reaches a Python through PYTHONPATH, as `run` does. Where that cannot work, it puts a
// launcher in front of the program instead. This decides which, and where the launcher goes.

import { basename, delimiter, join } from "node:path";
import process from "node:process";
import { textOf } from "../recording/processes.ts";
import { statOf } from "./common.ts";

const PYTHON = /^(py|pythonw?[\d.]*[a-z]{0,2}(_d|-dbg)?)(\.exe)?$/i;
/** These clear the environment, run Pyodide, or are Pythons that would be dumped themselves. */
const OPAQUE_WRAPPER =
  /^(sudo|doas|docker|podman|node(js)?|deno|bun|npx|tsx|conda|mamba|pdm|hatch|poetry|pipenv)$/;
const DROPS_PYTHONPATH = /^(-i?|--ignore-environment|(-u|--unset=)?PYTHONPATH(=.*)?)$/s;
/** What gives away a wrapper script that does the same, or that passes -E, -I or -S. */
const OPAQUE_SCRIPT =
  /[Pp]yodide|PYTHONPATH=(?!.*PYTHONPATH)|env -i|\s-[bBOqsu]*[EIS]\w*\s.*\$[{@*]/;
const MAX_SCRIPT_BYTES = 2 ** 16;
/** An option of Python's: its flags, perhaps a letter that takes a value, and perhaps that value. */
const OPTION = /^-([^-cmWX]*)([cmWX]?)(.*)$/s;

export interface Split {
  /** The words that start the interpreter, with its options. */
  readonly python: string[];
  /** What it is to run, as python/pygc_dump/as_main.py takes it. */
  readonly program: string[];
}

/** Nothing if PYTHONPATH will do. */
export function splitForLauncher(words: readonly string[]): Split | undefined {
  const script = scriptPosition(words);
  const before = words.slice(0, script);
  const named = before.findLastIndex((word, i) =>
    PYTHON.test(basename(word)) && words[i - 1] !== "--python"
  );
  // An interpreter with an unusual name is known by an option that few other programs take.
  const python = named < 0 && /^-[bBOqsu]*[EIS]\w?$/.test(words[1] ?? "") ? 0 : named;
  const wrappers = python < 0 ? before : words.slice(0, python + 1);
  const split = python >= 0
    ? splitAfterOptions(words, python + 1)
    : script && { python: before, program: words.slice(script) };
  if (!split) return undefined;
  const isIsolated = split.python.slice(wrappers.length).some((word) =>
    /^-[^-WX]*[EIS]/.test(word)
  );
  return process.platform === "win32" || isIsolated || hidesPythonPath(wrappers)
    ? split
    : undefined;
}

/** The position of the first word that Python would run: `-m`, `-c` or a script. */
export function scriptPosition(words: readonly string[]): number | undefined {
  const position = words.findIndex((word, i) =>
    i > 0 && (/^-[mc]$|\.py$/.test(word) ||
      statOf(word)?.isFile() && !PYTHON.test(basename(word)) && !/\.[cm]?[jt]s$/.test(word))
  );
  return position < 0 ? undefined : position;
}

function splitAfterOptions(words: readonly string[], start: number): Split {
  const [python, rest] = [words.slice(0, start), words.slice(start)];
  // Given to Python, -x would skip the launcher's first line and not the script's.
  let skipping: string[] = [];
  while (/^-./.test(rest[0] ?? "") && rest[0] !== "--") {
    const word = rest.shift()!;
    const [, flags = "", letter = "", value = ""] = OPTION.exec(word)!;
    if (word.startsWith("--")) python.push(word, ...rest.splice(0, +word.endsWith("-pycs")));
    if (flags.includes("x")) skipping = ["-x"];
    if (/[^x]/.test(flags)) python.push(`-${flags.replaceAll("x", "")}`);
    if (!letter) continue;
    const pair = [`-${letter}`, ...value ? [value] : rest.splice(0, 1)];
    if ("cm".includes(letter)) return { python, program: [...pair, ...rest] };
    python.push(...pair);
  }
  // With no program at all, Python reads stdin and has "" in sys.argv.
  return { python, program: rest.length > 0 ? [...skipping, ...rest] : [""] };
}

function hidesPythonPath(wrappers: readonly string[]): boolean {
  const hasEnv = wrappers.some((word) => basename(word) === "env");
  return wrappers.some((word) =>
    OPAQUE_WRAPPER.test(basename(word)) || hasEnv && DROPS_PYTHONPATH.test(word) ||
    OPAQUE_SCRIPT.test(wrapperScript(word))
  );
}

/** The text of the shell or JavaScript program that a word names, or else nothing. */
function wrapperScript(word: string): string {
  const folders = basename(word) === word ? (process.env.PATH ?? "").split(delimiter) : [];
  const path = [...folders.map((folder) => join(folder, word)), word]
    .find((each) => statOf(each)?.isFile());
  const text = path && statOf(path)!.size <= MAX_SCRIPT_BYTES ? textOf(path) : "";
  return /^#!(?!.*python)/.test(text) ? text : "";
}
