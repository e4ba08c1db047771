// Checks that `run` records any command that starts CPython, and leaves only its recording behind.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readRecording } from "../recording/folder.ts";
import { isInstalled, nativePythons } from "../../../scripts/pythons/native.ts";
import { NEWEST, OLDEST_AND_NEWEST, PYTHONS } from "../../../scripts/pythons/python3.ts";
import { testEach, Trial, until, watched } from "./run_support.ts";

const OFTEN = ["--every", "0.1"];
/**
 * 3.12 is the first version to warn about forking with threads, and alone refuses to fork at exit.
 */
const VERSIONS = [
  ...new Set([...OLDEST_AND_NEWEST, ...PYTHONS.filter((each) => each.version.startsWith("3.12."))]),
];
const ECHO = `import atexit, sys
print(sys.stdin.readline().upper().strip())
sys.stderr.write("complaint\\n")
sys.exit(5)`;

function everythingIn(folder: string) {
  return ["", ...readdirSync(folder, { recursive: true, encoding: "utf8" })]
    .map((name) => statSync(join(folder, name)));
}

async function assertEchoes(trial: Trial): Promise<void> {
  trial.type("hello\n");
  assert.equal(await trial.exitStatus(), 5, trial.stderr);
  assert.equal(trial.stdout, "HELLO\n");
  assert.match(trial.stderr, /^complaint\n(\n|pygc: )/);
}

testEach(
  "streams and exit code are the program's, and files are private",
  VERSIONS,
  async ({ path }) => {
    using trial = new Trial();
    trial.out += ` "a" 'b':\n\\c é`;
    await assertEchoes(trial.start([path, "-c", ECHO]));
    assert.equal((await trial.snapshots("exit")).length, 1);
    for (const { mode } of everythingIn(trial.out)) assert.equal(mode & 0o077, 0);
  },
);

testEach(
  "every long-lived child is recorded, and the program sees no writer and no warning",
  VERSIONS,
  async ({ path }) => {
    using trial = new Trial();
    trial.start([path, "-Walways", watched("family")], OFTEN);
    assert.equal(await trial.exitStatus(), 0, trial.stderr);
    assert.doesNotMatch(trial.stderr, /Warning|Traceback/);
    const recorded = (await trial.records()).filter((each) => each.snapshots.length > 0)
      .map(({ pid }) => pid);
    const pids = trial.stdout.trim().split("\n").map(Number);
    assert.equal(pids.length, 5);
    assert.deepEqual(pids.filter((pid) => !recorded.includes(pid)), []);
  },
);

testEach(
  "a console script in a venv, started by a shell, is recorded and loads its sitecustomize",
  OLDEST_AND_NEWEST,
  async ({ path }) => {
    using trial = new Trial();
    const [venv, own] = [join(trial.folder, "venv"), join(trial.folder, "own")];
    execFileSync(path, ["-m", "venv", "--without-pip", venv]);
    mkdirSync(own);
    writeFileSync(join(own, "sitecustomize.py"), "print('loaded')\nMINE = 1\n");
    const script = `#!${venv}/bin/python
import sitecustomize, sys
print(sitecustomize.MINE, sys.prefix != sys.base_prefix, [p for p in sys.path if "/pygc-" in p])`;
    writeFileSync(join(venv, "bin/tool"), script, { mode: 0o700 });
    trial.start(["sh", "-c", '. "$0/bin/activate"; tool; exit', venv], [], { PYTHONPATH: own });
    assert.equal(await trial.exitStatus(), 0, trial.stderr);
    assert.equal(trial.stdout, "loaded\n1 True []\n");
    assert.equal((await trial.snapshots("exit")).length, 1);
  },
);

const PYTHON_2 = nativePythons().find(({ version }) => version.startsWith("2.7."))?.path;
const UNWATCHED: [string, string[] | false, RegExp][] = [
  ["Python 2.7", !!PYTHON_2 && [PYTHON_2, "-c", ECHO], /was not recorded.*it is not CPython 3.8/],
  ["PyPy", isInstalled("pypy3") && ["pypy3", "-c", ECHO], /was not recorded.*it is not CPython/],
  ["-I", [NEWEST, "-I", "-c", ECHO], /No Python process was recorded.*-I/s],
  ["no Python", ["sh", "-c", "read a; echo HELLO; echo complaint >&2; exit 5"], /No Python/],
];
for (const [name, command, why] of UNWATCHED) {
  const title = `${name} runs unharmed, and run says why it was not recorded${
    command ? "" : " (not installed)"
  }`;
  Deno.test(title, { ignore: !command }, async () => {
    using trial = new Trial().start(command || []);
    await assertEchoes(trial);
    assert.match(trial.stderr, why);
  });
}

Deno.test("a command that does not exist is named", async () => {
  using trial = new Trial().start(["./no such command"]);
  assert.equal(await trial.exitStatus(), 2);
  assert.match(trial.stderr, /cannot run \.\/no such command/);
});

Deno.test("--max-disk bounds the recording", async () => {
  const source = `import os\nKEPT = [[os.urandom(9).hex()] for _ in range(9000)]\n${ECHO}`;
  using trial = new Trial().start([NEWEST, "-c", source], [...OFTEN, "--max-disk", "1"]);
  const sizes = new Map<number, number>();
  await until("more than fits", async () => {
    const [record] = await trial.records();
    for (const { number, size } of record?.snapshots ?? []) sizes.set(number, size);
    return [...sizes.values()].reduce((a, b) => a + b, 0) > 1.5e6;
  });
  await assertEchoes(trial);
  assert.ok(everythingIn(trial.out).reduce((sum, { size }) => sum + size, 0) <= 1e6 + 4096);
  assert.equal((await trial.snapshots("exit")).length, 1);
});

testEach(
  "a failing writer loses snapshots but does not harm the program",
  VERSIONS,
  async ({ path }) => {
    const forbid = `import sys
def forbid(event, _):
    if event == "gc.get_objects": raise RuntimeError("no listing")
sys.addaudithook(forbid)`;
    using trial = new Trial().start([path, "-c", `${forbid}\n${ECHO}`], OFTEN);
    const record = async () => (await trial.records())[0];
    await until("a loss", async () => (await record())?.losses.length);
    await assertEchoes(trial);
    assert.equal((await record())!.losses.at(-1), "no listing");
    const names = readdirSync(trial.out, { recursive: true, encoding: "utf8" });
    assert.deepEqual(names.filter((name) => name.endsWith(".tmp")), []);
  },
);

Deno.test("--out never replaces or prunes the user's files", async () => {
  using refused = new Trial();
  mkdirSync(refused.out);
  writeFileSync(join(refused.out, "run.json"), '{"version":1}');
  assert.equal(await refused.start(["true"]).exitStatus(), 2);
  assert.match(refused.stderr, /its run.json is not ours to replace/);
  assert.equal(readFileSync(join(refused.out, "run.json"), "utf8"), '{"version":1}');

  // The program's own folder is named like a process folder, and the recording exceeds --max-disk.
  using trial = new Trial();
  const own = join(trial.out, "2024-01");
  const source = `import os, sys
os.mkdir(sys.argv[1])
with open(sys.argv[1] + "/1-exit.pygc", "wb") as file: file.write(bytes(2_000_000))`;
  assert.equal(await trial.start([NEWEST, "-c", source, own], ["--max-disk", "1"]).exitStatus(), 0);
  assert.deepEqual(readdirSync(own), ["1-exit.pygc"]);
});

Deno.test("removing the recording loses snapshots but does not harm the program", async () => {
  using trial = new Trial().start([NEWEST, "-c", ECHO], OFTEN);
  await until("a snapshot", async () => (await trial.snapshots("interval")).length);
  rmSync(trial.out, { recursive: true, maxRetries: 5 });
  await assertEchoes(trial);
  assert.match(trial.stderr, /there is no verdict/);
});

Deno.test("a short-lived child is not recorded", async () => {
  const source = `import os, subprocess, sys
subprocess.run([sys.executable, "-c", "import json"], check=True)
if os.fork() == 0: os._exit(0)
os.wait()
print(os.getpid())`;
  using trial = new Trial().start([NEWEST, "-c", source], OFTEN);
  assert.equal(await trial.exitStatus(), 0);
  assert.deepEqual((await readRecording(trial.out)).map(({ pid }) => pid), [Number(trial.stdout)]);
});
