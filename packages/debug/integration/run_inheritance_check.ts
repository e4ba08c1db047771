// Checks that the command inherits what it would without `run`, under both Node and Deno.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { inRepository } from "../../../scripts/repository.ts";
import { NEWEST } from "../../../scripts/pythons/python3.ts";
import { ON_DENO, Trial } from "./run_support.ts";

execFileSync("node", [inRepository("scripts/build.mjs")]);
const RUNTIMES = { Deno: ON_DENO, Node: ["node", inRepository("packages/debug/dist/main.js")] };
const NAMESPACE = ["unshare", "--pid", "--fork", "--mount-proc"];
const hasNamespaces = spawnSync(NAMESPACE[0]!, [...NAMESPACE.slice(1), "true"]).status === 0;

/** Both children live long enough to be recorded. One exits, and the other dies of SIGTERM. */
const WORKERS = `import glob, os, signal, time
for ending in (lambda: os._exit(0), lambda: os.kill(os.getpid(), signal.SIGTERM)):
    if os.fork() == 0:
        time.sleep(1.3); ending(); time.sleep(9)
    os.wait()
time.sleep(2)
def is_orphaned_zombie(path):
    try: return open(path).read().rpartition(")")[2].split()[:2] == ["Z", "1"]
    except OSError: return False
print(os.getppid(), sum(map(is_orphaned_zombie, glob.glob("/proc/[0-9]*/stat"))))`;

for (const [runtime, wrapper] of Object.entries(RUNTIMES)) {
  /** Runs a line of bash, in which "$@" is `run` with this Python source. */
  const inBash = (line: string, source: string) => {
    const trial = new Trial();
    const command = [...wrapper, "run", "--out", trial.out, "--", NEWEST, "-c", source];
    return trial.startBare(["bash", "-c", `cd "$0"; ${line}`, trial.folder, ...command]);
  };

  Deno.test(`${runtime}: the command inherits the caller's descriptors, and none of run's`, async () => {
    const source = `import os
os.write(3, os.read(7, 9))
print([each for each in range(3, 40) if os.path.exists(f"/proc/self/fd/{each}")])`;
    using trial = inBash('echo hello | "$@" 7<&0 3>three 30>/dev/null; cat three', source);
    assert.equal(await trial.exitStatus(), 0, trial.stderr);
    assert.equal(trial.stdout, "[3, 7, 30]\nhello\n");
  });

  Deno.test(`${runtime}: under nohup the command outlives a hangup`, async () => {
    const source = "import sys; print('ready', flush=True); print(sys.stdin.readline())";
    using trial = inBash('exec nohup "$@"', source);
    await trial.waitFor("ready");
    trial.signal("SIGHUP", "group");
    trial.type("alive\n");
    if (runtime === "Deno") return assert.equal(await trial.exitStatus(), 0, trial.stderr);
    // After bash's exec, Node has no way to tell that nohup started it.
    assert.equal(await trial.exitStatus(), "SIGHUP");
    assert.match(trial.stderr, /write: -- nohup COMMAND/);

    using again = inBash('trap : HUP; nohup "$@"', source);
    await again.waitFor("ready");
    again.signal("SIGHUP", "group");
    again.type("alive\n");
    assert.equal(await again.exitStatus(), 0, again.stderr);
  });

  Deno.test(`${runtime}: a raised limit on open files is reported, with what to write`, async () => {
    using trial = inBash('ulimit -Sn 200; "$@"; exit', "pass");
    assert.equal(await trial.exitStatus(), 0);
    assert.match(trial.stderr, /To keep 200, write: -- prlimit --nofile=200: COMMAND/);
  });

  Deno.test({
    name: `${runtime}: as PID 1 it leaves no zombie${hasNamespaces ? "" : " (needs unshare)"}`,
    ignore: !hasNamespaces,
    async fn() {
      using trial = inBash(`${NAMESPACE.join(" ")} "$@"`, WORKERS);
      assert.equal(await trial.exitStatus(), 0, trial.stderr);
      assert.equal(trial.stdout, "1 0\n");
      assert.equal((await trial.snapshots("SIGTERM")).length, 1);
    },
  });
}
