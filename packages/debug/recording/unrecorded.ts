// Finds the Pythons under the command that send no timeline, and works out why.

import { basename } from "node:path";
import process from "node:process";
import type { Control } from "./control.ts";
import { isWriter, linkOf, parentOf, statusOf, textOf } from "./processes.ts";
import type { Unrecorded } from "./run_file.ts";

/** A watcher sends its first sample after about a second. The margin is for a busy machine. */
const FIRST_SAMPLE_TIMEOUT_MS = 4000;
const MAX_LISTED = 1000;
/** Matches a command line in which one of Python's own options is -E, -I or -S. */
const ISOLATING_OPTION =
  /^[^\0]*(?:\0-[WX]\0[^\0]*|\0-[WX][^\0]+|\0-[^-cm\0]+)*?\0-[^-cmWX\0]*?([EIS])/;
const OR_ATTACH = 'or use "pygc-debug attach"';

export class UnrecordedPythons {
  readonly #control: Control;
  readonly #firstSeen = new Map<number, number>();
  readonly #found = new Map<number, Unrecorded>();

  constructor(control: Control) {
    this.#control = control;
  }

  /** Looks at the running descendants that have no timeline so far. */
  inspect(pids: readonly number[]): void {
    for (const pid of this.#firstSeen.keys()) if (!pids.includes(pid)) this.#firstSeen.delete(pid);
    for (const pid of pids) {
      if (this.#found.has(pid) || this.#found.size >= MAX_LISTED) continue;
      if (!isPython(pid) || isWriter(pid) || this.#isPartOfUwsgi(pid)) continue;
      const commandLine = textOf(`/proc/${pid}/cmdline`);
      // Wait for a second sighting, since short-lived Pythons are left out on purpose.
      const age = Date.now() - (this.#firstSeen.get(pid) ?? Infinity);
      if (age < 0) this.#firstSeen.set(pid, Date.now());
      const cause = age >= 0 && this.#causeOf(pid, commandLine, age);
      if (cause) this.#found.set(pid, { pid, command: wordsOf(commandLine), cause });
    }
  }

  /** Returns the Pythons found so far, except those that have since started a timeline. */
  list(recorded: ReadonlySet<number>): Unrecorded[] {
    const found = new Map([...this.#found].filter(([pid]) => !recorded.has(pid)));
    for (const { pid, executable, cause } of this.#control.skipped().slice(0, MAX_LISTED)) {
      const command = this.#found.get(pid)?.command ?? [executable];
      found.set(pid, { pid, command, cause: explain(cause) });
    }
    return [...found.values()];
  }

  /** uWSGI's master and its routers run no Python, and its workers start their own watchers. */
  #isPartOfUwsgi(pid: number): boolean {
    return [pid, parentOf(pid)].some((each) =>
      this.#control.mark(`uwsgi-master-${each}`) !== undefined &&
      linkOf(`/proc/${each}/exe`) === linkOf(`/proc/${pid}/exe`)
    );
  }

  #causeOf(pid: number, commandLine: string, age: number): string | undefined {
    const option = isPythonName(wordsOf(commandLine)[0]) && ISOLATING_OPTION.exec(commandLine)?.[1];
    if (option) return `-${option} keeps it from loading the recorder. Remove that, ${OR_ATTACH}`;
    if (age < FIRST_SAMPLE_TIMEOUT_MS) return undefined;
    const variables = textOf(`/proc/${pid}/environ`).split("\0");
    const path = variables.find((each) => each.startsWith("PYTHONPATH="));
    if (variables.length > 1 && !path?.includes(this.#control.folder)) {
      return "its PYTHONPATH was replaced or removed. Set that before pygc-debug, or add to it, " +
        OR_ATTACH;
    }
    if (statusOf(pid).Uid !== statusOf(process.pid).Uid && process.geteuid!() !== 0) {
      return "it runs as another user. Start pygc-debug as that user or as root";
    }
    return "it was forked by C code, cannot reach our temporary folder, has a sitecustomize " +
      `before ours, or never gave up the GIL. Start the server without such a step, ${OR_ATTACH}`;
  }
}

/** Adds the remedy to what sitecustomize.py has reported. */
function explain(cause: string): string {
  if (cause === "subinterpreter") {
    return "it has a subinterpreter, and only the main interpreter is recorded. Run that code in " +
      "the main one (for uWSGI, with --single-interpreter)";
  }
  return cause.startsWith("it is not CPython") ? `${cause}. Run it on one that is` : cause;
}

function isPython(pid: number): boolean {
  return isPythonName(linkOf(`/proc/${pid}/exe`)) ||
    /\/lib(python\d|pypy)[^/]*\.so/.test(textOf(`/proc/${pid}/maps`)) ||
    isPythonName(statusOf(pid).Name);
}

function isPythonName(path = ""): boolean {
  return /^(python|pypy)[\d.]*[a-z]?$/.test(basename(path));
}

function wordsOf(commandLine: string): string[] {
  return commandLine.replace(/\0+$/, "").split("\0");
}
