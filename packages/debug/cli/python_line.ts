// Reads the words after `python` as CPython does. An argument parser would not do: -c and -m end
// the options, even in the middle of a cluster, and the options must reach Python as they came.

import { SnapshotError } from "../errors.ts";

export interface PythonLine {
  /** For the interpreter. */
  readonly options: string[];
  /** For the launcher: perhaps `-x`, then `-m NAME`, `-c CODE`, `-` or a script, then arguments. */
  readonly program: string[];
  /** A file or a folder. */
  readonly script?: string;
  readonly readsStdin?: boolean;
}

/** Flags, then perhaps a letter that takes a value, then what there is of that value. */
const CLUSTER = /^-([^cmWX]*)([cmWX]?)(.*)$/s;
/** Windows' `py` takes these first. */
const VERSION_CHOICE = /^-(\d|V:)/;

export function readPythonLine(words: readonly string[]): PythonLine {
  const rest = [...words];
  const options: string[] = [];
  // It would skip our first line, and not the script's.
  let skipping: string[] = [];
  const valueOf = (option: string): string => {
    if (rest.length === 0) throw new SnapshotError(`Python's ${option} needs a value`);
    return rest.shift()!;
  };
  while (/^-./s.test(rest[0] ?? "")) {
    const word = rest.shift()!;
    if (word === "--") break;
    if (word === "--check-hash-based-pycs") options.push(word, valueOf(word));
    else if (/^--(help|version)/.test(word)) throw runsNothing(word);
    else if (word.startsWith("--") || VERSION_CHOICE.test(word)) options.push(word);
    else {
      const [, flags = "", letter, attached] = CLUSTER.exec(word)!;
      if (/[hV?]/.test(flags)) throw runsNothing(word);
      if (flags.includes("x")) skipping = ["-x"];
      if (/[^x]/.test(flags)) options.push(`-${flags.replaceAll("x", "")}`);
      if (!letter) continue;
      const pair = [`-${letter}`, attached || valueOf(`-${letter}`)];
      if ("cm".includes(letter)) return { options, program: [...pair, ...rest] };
      options.push(...pair);
    }
  }
  const [script] = rest;
  // With no program at all, Python reads stdin and has "" in sys.argv.
  if (script === undefined) return { options, program: [""], readsStdin: true };
  if (script === "-") return { options, program: rest, readsStdin: true };
  if (script === "") throw new SnapshotError("the name of the script is empty");
  const guard = script.startsWith("-") ? ["--"] : [];
  return { options, program: [...skipping, ...guard, ...rest], script };
}

function runsNothing(option: string): SnapshotError {
  return new SnapshotError(`with ${option} Python runs no program, so there is nothing to dump`);
}

/** As it would be typed into a POSIX shell. */
export function shellLine(words: readonly string[]): string {
  return words
    .map((word) => /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)
    .join(" ");
}
