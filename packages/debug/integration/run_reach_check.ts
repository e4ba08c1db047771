// Checks that `run` reports what it cannot record, or can record only by stopping the program.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { readSnapshot, why } from "@pygc/debug";
import { readUnrecorded } from "../recording/folder.ts";
import { isWriter, namesIn, parentOf, send } from "../recording/processes.ts";
import { debug } from "../../../scripts/pythons/commands.ts";
import { NEWEST } from "../../../scripts/pythons/python3.ts";
import { testEach, Trial, until } from "./run_support.ts";

const WAIT = "import os, sys; print(os.getpid(), flush=True); sys.stdin.readline()";
const OFTEN = ["--every", "0.2"];

async function end(trial: Trial): Promise<void> {
  trial.type("\n");
  assert.equal(await trial.exitStatus(), 0, trial.stderr);
}

async function firstRecord(trial: Trial) {
  return (await trial.records())[0];
}

/** Runs `code` in each Python before the recorder is loaded. */
function withPrelude(trial: Trial, code: string): Record<string, string> {
  const env = { ...process.env, PYTHONUSERBASE: trial.folder };
  const site = `${spawnSync(NEWEST, ["-m", "site", "--user-site"], { env }).stdout}`.trim();
  Deno.mkdirSync(site, { recursive: true });
  Deno.writeTextFileSync(`${site}/prelude.pth`, `${code}\n`);
  return { PYTHONUSERBASE: trial.folder };
}

const C_FORK = `import ctypes, os, sys
if ctypes.PyDLL(None).fork() == 0:
    print(os.getpid(), flush=True); sys.stdin.readline(); __import__("posix")._exit(0)
os.wait()`;

testEach("a Python that is not recorded is named, with the cause", [
  { command: [NEWEST, "-uI", "-c", WAIT], cause: /-I keeps it from loading the recorder/ },
  { command: [NEWEST, "-W", "ignore", "-S", "-c", WAIT], cause: /-S keeps it/ },
  { command: ["env", "PYTHONPATH=src", NEWEST, "-c", WAIT], cause: /its PYTHONPATH was replaced/ },
  { command: [NEWEST, "-c", C_FORK], cause: /it was forked by C code/ },
], async ({ command, cause }) => {
  using trial = new Trial().start(command);
  await until("a name", async () => (await readUnrecorded(trial.out)).length);
  await end(trial);
  const { stdout } = await debug("leaks", trial.out);
  for (const text of [trial.stderr, stdout]) {
    assert.match(text, RegExp(`Process ${Number(trial.stdout)} .* not recorded.*${cause.source}`));
  }
});

testEach(
  "with no safe fork the user is told, and --if-no-fork chooses what happens",
  ["pause", "skip"],
  async (way) => {
    using trial = new Trial();
    const env = withPrelude(trial, "import sys; sys.modules['_ctypes'] = None");
    trial.start([NEWEST, "-c", WAIT], [...OFTEN, "--if-no-fork", way], env);
    const field = way === "pause" ? "stops" : "losses";
    await until(field, async () => (await firstRecord(trial))?.[field].length);
    await end(trial);
    assert.equal((await trial.snapshots("interval")).length > 0, way === "pause");
    assert.match(
      trial.stderr,
      way === "pause"
        ? /a snapshot stopped the program for [\d.]+ s.*The program was stopped .* no _ctypes/s
        : /Snapshots lost: \d+ \(there is no safe fork: this Python has no _ctypes/,
    );
  },
);

Deno.test("the frames of a newer CPython are not read from memory, and run says so", async () => {
  using trial = new Trial();
  const env = withPrelude(trial, "import sys; sys.version_info = (3, 99, 0)");
  const source = `class Held: pass
def suspended(hidden): yield
def main(running, generator): ${WAIT}
main(Held(), suspended(Held()))`;
  trial.start([NEWEST, "-c", source], OFTEN, env);
  await until("a snapshot", async () => (await trial.snapshots("interval")).length);
  await end(trial);
  assert.match(trial.stderr, /is newer than pygc knows.*variables of generators/);
  const snapshot = await readSnapshot((await trial.snapshots("interval"))[0]!);
  const paths = why(snapshot, { type: "Held" }).holders.map(({ path }) => path).join();
  assert.match(paths, /main:running/);
  assert.doesNotMatch(paths, /hidden/);
});

const HANG = `import sys, time
sys.addaudithook(lambda event, _: event == "gc.get_objects" and time.sleep(1000))
${WAIT}`;

testEach("a writer that hangs is killed at its limit", ["asleep", "stopped"], async (way) => {
  using trial = new Trial().start([NEWEST, "-c", HANG], OFTEN);
  await trial.waitFor("\n");
  const writers = () =>
    namesIn("/proc").map(Number).filter((pid) => parentOf(pid) === +trial.stdout && isWriter(pid));
  await until("a writer", async () => ((await firstRecord(trial))?.samples.length ?? 0) > 2);
  const [writer] = writers();
  if (way === "stopped") send(writer!, "SIGSTOP");
  await until("a loss", async () => (await firstRecord(trial))?.losses.length);
  await until("its end", () => !writers().includes(writer!));
  assert.match((await firstRecord(trial))!.losses[0]!, /had not finished after \d+ s/);
  // The second signal tells `run` not to wait for the writers that are left.
  trial.signal("SIGHUP");
  await until("the program's end", () => !send(+trial.stdout, 0));
  trial.signal("SIGHUP");
  assert.equal(await trial.exitStatus(), "SIGHUP");
});
