// Finds the interpreter in a command by looking at the files that it names. Only what may well be a
// Python, or a way to start one, is ever run, and then only with --version.

import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import process from "node:process";
import { SnapshotError } from "../errors.ts";
import { statOf } from "./common.ts";
import { findOnWindows } from "./windows.ts";

const PYTHON_NAME = /^(py|(python|pypy)w?(\d[\d.]*[a-z]{0,2})?(_d|-dbg)?)$/;
/** They run the command that follows their own options. */
const PREFIX =
  /^(env|exec|nice|nohup|time|timeout|stdbuf|uv|pdm|poetry|pipenv|hatch|pixi|rye|conda|mamba|pyenv)$/;
const RUNS_SCRIPTS = /^(uv|pdm)$/;
const JAVASCRIPT_RUNTIME = /^(node|nodejs|deno|bun|npx|tsx)$/;
const JAVASCRIPT_FILE = /\.[cm]?[jt]s$/;
const MAX_FILE_BYTES = 64 * 2 ** 20;
const ANSWER_MILLISECONDS = 20_000;

/** How many of the words it takes to start a Python. Nothing if they start something else. */
export function pythonEnd(words: readonly string[], at = 0): number | undefined {
  const word = words[at];
  if (word === undefined) return undefined;
  if (words[0] === "") throw new SnapshotError("the name of the Python is empty");
  const [name, path] = [nameOf(word), locate(word)];
  if (PREFIX.test(name)) return endAfterPrefix(words, at);
  // A prefix may know where it is. If not, starting it fails and says so.
  if (path === undefined && PYTHON_NAME.test(name)) return at + 1;
  if (path === undefined) {
    if (at > 0 || statOf(word)) return undefined;
    throw new SnapshotError(`cannot run ${word}: there is no such program`);
  }
  if (JAVASCRIPT_RUNTIME.test(name)) {
    const wrapper = words.findIndex((each, i) => i > at && JAVASCRIPT_FILE.test(each));
    return wrapper < 0 ? undefined : endAfterPyodide(words, wrapper);
  }
  const content = contentOf(path);
  if (isCPython(content)) return at + 1;
  const script = content.subarray(0, 2).toString() === "#!" ? content.toString() : undefined;
  if (script && /^#!.*\b(node|deno|bun)\b/.test(script) && !PYTHON_NAME.test(name)) {
    return endAfterPyodide(words.map((each, i) => i === at ? path : each), at);
  }
  const kind = PYTHON_NAME.test(name) ? "python" : script ? kindOfScript(script) : "prefix";
  if (kind === "pyodide") return at + 1;
  if (kind === undefined) return undefined;
  if (kind === "python" && saysPython(words.slice(0, at + 1))) return at + 1;
  const end = 1 + words.findIndex((each, i) => i > at && looksLikePython(each));
  return end > 0 && saysPython(words.slice(0, end)) ? end : undefined;
}

function endAfterPrefix(words: readonly string[], prefix: number): number | undefined {
  for (let at = prefix + 1; at < words.length; at++) {
    const [before, word] = [words[at - 1]!, words[at]!];
    if (RUNS_SCRIPTS.test(nameOf(words[prefix]!)) && word.endsWith(".py")) return at;
    if (/^(-|\w+=|[\d.]+[smhd]?$|(run|exec)$)/.test(word)) continue;
    if (/^(--python|--name|-n)$/.test(before)) continue;
    const mayBeValue = /^--?\w[^=]*$/.test(before);
    if (!mayBeValue || locate(word) || PYTHON_NAME.test(word)) return pythonEnd(words, at);
  }
  return undefined;
}

/** Such a wrapper has arguments of its own, up to the first that Python would run. */
function endAfterPyodide(words: readonly string[], wrapper: number): number | undefined {
  if (!/pyodide/i.test(contentOf(words[wrapper]!).toString())) return undefined;
  const end = words.findIndex((word, i) =>
    i > wrapper &&
    (/^-[mc]$|\.py$/.test(word) || (statOf(word)?.isFile() && !JAVASCRIPT_FILE.test(word)))
  );
  return end < 0 ? words.length : end;
}

/** What a shell script may be, by the command to which it hands its arguments. */
function kindOfScript(script: string): "python" | "pyodide" | "prefix" | undefined {
  // A version manager's shim starts the program of its own name.
  if (!/^#!.*sh\b/.test(script) || script.includes("${0##*/}")) return undefined;
  const line = [...script.matchAll(/^([^#\n]*?)"?\$\{?[@*]/gm)].at(-1)?.[1];
  if (line === undefined) return undefined;
  if (/pyodide/i.test(line)) return "pyodide";
  if (/\s-\w*[mc]\s|\.py\b/.test(line)) return undefined;
  const last = line.replace(/\s-[WX]\s+\S+/g, "").replace(/["']/g, "").split(/[\s;&]+/)
    .reverse().find((word) => !/^(-|\w+=|\d*$|run$)/.test(word));
  if (last === undefined || PREFIX.test(nameOf(last))) return "prefix";
  return basename(last).includes("$") || looksLikePython(last) ? "python" : undefined;
}

function looksLikePython(word: string): boolean {
  if (PYTHON_NAME.test(nameOf(word))) return true;
  const path = locate(word);
  return path !== undefined && isCPython(contentOf(path));
}

/** A program that only embeds Python has no use for the function that reads its command line. */
function isCPython(content: Buffer): boolean {
  return content.includes("\0Py_BytesMain\0") || content.includes("\0_Py_BytesMain\0");
}

function saysPython([program, ...args]: readonly string[]): boolean {
  const { stdout, stderr } = spawnSync(program!, [...args, "--version"], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    timeout: ANSWER_MILLISECONDS,
  });
  return /^Python \d/m.test(`${stdout}\n${stderr}`);
}

function nameOf(word: string): string {
  return basename(word).toLowerCase().replace(/\.(exe|bat|cmd)$/, "");
}

function locate(word: string): string | undefined {
  if (process.platform === "win32") {
    const path = findOnWindows(word, ".exe") ?? findOnWindows(word, "");
    return path && statOf(path)?.isFile() ? path : undefined;
  }
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = basename(word) === word ? folders.map((folder) => join(folder, word)) : [word];
  return paths.find((path) => statOf(path)?.isFile() && statOf(path)!.mode & 0o111);
}

/** Empty for what is unreadable, or too large to be an interpreter or a wrapper. */
function contentOf(path: string): Buffer {
  try {
    const stats = statOf(path);
    if (stats?.isFile() && stats.size <= MAX_FILE_BYTES) return readFileSync(path);
  } catch {
    // It may still be a program that can be run.
  }
  return Buffer.alloc(0);
}
