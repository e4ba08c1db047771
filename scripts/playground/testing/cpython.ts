// These functions run typed programs on a real CPython and on a profile, for tests to compare.

import assert from "node:assert/strict";
import type { ProfileName } from "@pygc/gc-api";
import { run } from "../../pythons/commands.ts";
import { scratch } from "../../testing/scratch.ts";
import { recordTyped } from "../engine/typed_run.ts";
import { LIMITS } from "../python/budget.ts";
import { parse } from "../python/parse.ts";

export interface Outcome {
  readonly output: string;
  /** An uncaught exception is given by its type and line, since its text varies by version. */
  readonly error: string | null;
}

// The driver resets the collector before each program. It keeps every namespace alive,
// because the playground does not finalize what is left at a program's end.
const DRIVER = `
import __future__, gc, json, sys, traceback, weakref

class Capture(object):
    def __init__(self):
        self.text = ""
    def write(self, text):
        self.text += text

stdout, thresholds, kept, outcomes = sys.stdout, gc.get_threshold(), [], []
sys.stderr = Capture()
for source in json.load(open(sys.argv[1])):
    code = compile(source, "program", "exec", __future__.print_function.compiler_flag)
    namespace = {"__name__": "__main__", "__metaclass__": type}
    kept.append(namespace)
    gc.set_debug(0)
    gc.set_threshold(*thresholds)
    gc.enable()
    gc.collect()
    kept.append(gc.garbage[:])
    del gc.garbage[:], getattr(gc, "callbacks", [])[:]
    gc.collect()
    sys.stdout = capture = Capture()
    error = None
    try:
        exec(code, namespace)
    except Exception:
        kept.append(sys.exc_info())
        error = "%s at line %d" % (kept[-1][0].__name__, traceback.extract_tb(kept[-1][2])[-1][1])
    outcomes.append({"output": capture.text, "error": error})
    sys.stdout = Capture()
stdout.write(json.dumps(outcomes) + "\\n")
stdout.flush()
`;

/** `python` is the command that runs a script. */
export async function outcomesOnCPython(
  python: readonly string[],
  sources: readonly string[],
): Promise<Outcome[]> {
  using folder = scratch();
  const { stdout, stderr } = await run([
    ...python,
    folder.write("driver.py", DRIVER),
    folder.write("programs.json", JSON.stringify(sources)),
  ]);
  assert.ok(stdout.startsWith("["), stderr);
  // Finalizers may print more lines while CPython shuts down.
  return JSON.parse(stdout.split("\n")[0]!);
}

export function outcomeOnProfile(profile: ProfileName, source: string): Outcome {
  const parsed = parse(source);
  assert.deepEqual(parsed.diagnostics, [], source);
  // A busy machine must not change the outcome.
  const limits = { ...LIMITS, seconds: Infinity };
  const { frames, diagnostics } = recordTyped(profile, source, parsed.statements, limits);
  const output = frames.map((frame) => frame.output).join("");
  const error = diagnostics.find(({ message }) => message === frames.at(-1)?.error);
  if (!error) return { output, error: null };
  const line = source.slice(0, error.from).split("\n").length;
  return { output, error: `${error.message.split(":")[0]} at line ${line}` };
}
