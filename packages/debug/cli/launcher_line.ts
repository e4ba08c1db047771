// `dump` normally injects its code through PYTHONPATH, as `run` does. Where that cannot work, it
// inserts a launcher script into the command line, before the user's program. This file decides
// whether the launcher is needed, and where it goes.

import { basename, delimiter, join } from "node:path";
import process from "node:process";
import { textOf } from "../recording/processes.ts";
import { statOf } from "./common.ts";

const PYTHON = /^(py|pythonw?[\d.]*[a-z]{0,2}(_d|-dbg)?)(\.exe)?$/i;
/** Wrappers that clear the environment, run Pyodide, or are Python programs themselves. */
const OPAQUE_WRAPPER =
  /^(sudo|doas|docker|podman|node(js)?|deno|bun|npx|tsx|conda|mamba|pdm|hatch|poetry|pipenv)$/;
const DROPS_PYTHONPATH = /^(-i?|--ignore-environment|(-u|--unset=)?PYTHONPATH(=.*)?)$/s;
/** Matches a wrapper script that runs Pyodide, replaces PYTHONPATH, or passes -E, -I or -S. */
const OPAQUE_SCRIPT =
  /[Pp]yodide|PYTHONPATH=(?!.*PYTHONPATH)|env -i|\s-[bBOqsu]*[EIS]\w*\s.*\$[{@*]/;
const MAX_SCRIPT_BYTES = 2 ** 16;
/** Splits a Python option into its flags, an optional letter that takes a value, and that value. */
const OPTION = /^-([^-cmWX]*)([cmWX]?)(.*)$/s;

interface Split {
  /** The words that start the interpreter, with its options. */
  readonly python: string[];
  /** The script, `-m` or `-c` with its arguments, in the form that the launcher takes. */
  readonly program: string[];
}

/** Splits the command where the launcher goes. Returns `undefined` if PYTHONPATH will work. */
export function splitForLauncher(words: readonly string[]): Split | undefined {
  const script = scriptPosition(words);
  const before = words.slice(0, script);
  const named = before.findLastIndex((word, i) =>
    PYTHON.test(basename(word)) && words[i - 1] !== "--python"
  );
  // An interpreter with an unusual name is recognised by -E, -I or -S as its first option.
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
  // -x skips a script's first line. It goes to the launcher, or Python would apply it to that.
  let launcherFlags: string[] = [];
  while (/^-./.test(rest[0] ?? "") && rest[0] !== "--") {
    const word = rest.shift()!;
    const [, flags = "", letter = "", value = ""] = OPTION.exec(word)!;
    if (word.startsWith("--")) python.push(word, ...rest.splice(0, +word.endsWith("-pycs")));
    if (flags.includes("x")) launcherFlags = ["-x"];
    if (/[^x]/.test(flags)) python.push(`-${flags.replaceAll("x", "")}`);
    if (!letter) continue;
    const pair = [`-${letter}`, ...value ? [value] : rest.splice(0, 1)];
    if ("cm".includes(letter)) return { python, program: [...pair, ...rest] };
    python.push(...pair);
  }
  // With no program at all, Python reads stdin and has "" in sys.argv.
  return { python, program: rest.length > 0 ? [...launcherFlags, ...rest] : [""] };
}

function hidesPythonPath(wrappers: readonly string[]): boolean {
  const hasEnv = wrappers.some((word) => basename(word) === "env");
  return wrappers.some((word) =>
    OPAQUE_WRAPPER.test(basename(word)) || hasEnv && DROPS_PYTHONPATH.test(word) ||
    OPAQUE_SCRIPT.test(wrapperScript(word))
  );
}

/** Returns the source of the non-Python script that a word names, or "" if it names none. */
function wrapperScript(word: string): string {
  const folders = basename(word) === word ? (process.env.PATH ?? "").split(delimiter) : [];
  const path = [...folders.map((folder) => join(folder, word)), word]
    .find((each) => statOf(each)?.isFile());
  const text = path && statOf(path)!.size <= MAX_SCRIPT_BYTES ? textOf(path) : "";
  return /^#!(?!.*python)/.test(text) ? text : "";
}
