// Checks that signals have the same effect on a program under `run` as without it.

import assert from "node:assert/strict";
import { readSnapshot } from "../snapshot/files.ts";
import { graphOf } from "../snapshot/snapshot.ts";
import { labelled } from "./dump_programs.ts";
import { NEWEST, OLDEST_AND_NEWEST } from "../../../scripts/pythons/python3.ts";
import { testEach, Trial, until, watched } from "./run_support.ts";

const PROGRAM = watched("signalled");
const RARELY = ["--every", "1000"];
/** The trailing `exit` keeps the shell from replacing itself with the command. */
const SHELL = ["sh", "-c", '"$@"; exit', "sh"];

for (const { path, version } of OLDEST_AND_NEWEST) {
  testEach(
    `CPython ${version}: a signal ends the program as usual, after a snapshot with main()'s variables`,
    [["SIGTERM", "wrapper"], ["SIGINT", "group"]] as const satisfies unknown[],
    async ([signal, whom]) => {
      using bare = new Trial().startBare([path, PROGRAM, "default"]);
      using trial = new Trial().start([path, PROGRAM, "default"], RARELY);
      for (const each of [bare, trial]) {
        await each.waitFor("ready");
        each.signal(signal, whom);
        assert.equal(await each.exitStatus(), signal);
      }
      assert.equal(trial.stderr.slice(0, bare.stderr.length + 1), `${bare.stderr}\n`);
      const [snapshot] = await trial.snapshots(signal);
      assert.equal(labelled(graphOf(await readSnapshot(snapshot!)), "main:held_by_main").length, 1);
    },
  );
}

testEach(
  "each signal reaches its handler once",
  ["wrapper", "group"] as const satisfies unknown[],
  async (whom) => {
    using trial = new Trial().start([NEWEST, PROGRAM, "handles"], RARELY);
    const signals = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2"];
    await trial.waitFor("ready");
    for (const [i, signal] of signals.entries()) {
      trial.signal(signal, whom);
      await until(signal, () => trial.stdout.split("\n").length > 2 * i + 2);
      // Signals are relayed in order, so a second copy would come before this one.
      trial.signal("SIGUSR2" === signal ? "SIGALRM" : "SIGUSR2");
      await until("the next", () => trial.stdout.split("\n").length > 2 * i + 3);
      if (signal === "SIGUSR1") await until("no port to be open", () => !trial.listens());
    }
    assert.equal(await trial.exitStatus(), 7);
    assert.equal(trial.stdout, `ready\n${signals.join("\nSIGUSR2\n")}\nSIGALRM\n`);
  },
);

testEach("SIGTERM ends a program that is stuck in C, and lets others finish shutting down", [
  { way: "stuck", ending: "SIGTERM" },
  { way: "stuck", ending: "SIGTERM", shell: SHELL },
  { way: "default", ending: "SIGTERM", shell: SHELL },
  { way: "slow", ending: 7 },
  { way: "exec", ending: 7 },
  ...Deno.build.os === "linux" ? [{ way: "sigwait", ending: 7 }] : [],
], async ({ way, ending, shell = [] }) => {
  using trial = new Trial().start([...shell, NEWEST, PROGRAM, way], RARELY);
  if (shell.length > 0) {
    await until("a series", async () => (await trial.records()).length);
  }
  trial.type("\n");
  await trial.waitFor("ready");
  trial.signal("SIGTERM");
  assert.equal(await trial.exitStatus(), ending, trial.stderr);
});

Deno.test("SIGURG and --key each take a snapshot", async () => {
  using trial = new Trial().start([NEWEST, PROGRAM, "default"], [...RARELY, "--key"]);
  await trial.waitFor("ready");
  trial.signal("SIGURG");
  await until("one", async () => (await trial.snapshots("request")).length === 1);
  trial.type("\n");
  await until("two", async () => (await trial.snapshots("request")).length === 2);
  trial.signal("SIGHUP");
  assert.equal(await trial.exitStatus(), "SIGHUP");
});
