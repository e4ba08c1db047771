// Checks that `run` and `attach` do not affect programs that an ordinary fork would hang or
// disturb.

import assert from "node:assert/strict";
import { readdirSync, watch } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { readSnapshot, why } from "@pygc/debug";
import { processFolders, readRecording } from "../recording/folder.ts";
import { run } from "../../../scripts/pythons/commands.ts";
import { attachCommand } from "./attach_support.ts";
import { PYTHONS, pythonWith } from "../../../scripts/pythons/python3.ts";
import { Trial, until, watched } from "./run_support.ts";

const WRITTEN_SHARE = 0.95;
const SNAPSHOT_FILE = /^(\d+)-\w+\.pygc\.gz$/;
/** A recording with no new snapshot for this long has stopped. */
const STALL_MS = 30_000;

interface Program {
  readonly name: string;
  readonly python: string;
  /** The output without pygc-debug, which shows that the program exercises its hazard. */
  readonly output: RegExp;
  /** By default 100. */
  readonly snapshots?: number;
  readonly attachAttempts?: number;
}

const PROGRAMS: Program[] = [
  {
    name: "blas",
    python: pythonWith("numpy"),
    output: /^threads: 2 kind: 1\nnumpy uses it: True\nready\n\d+\n$/,
  },
  {
    name: "locks",
    python: "/usr/bin/python3",
    output: /^ready\n'no child'\nsums: \{\d+\}\nbefore a fork\nin a child\nSIGCHLD\n.*: True\n$/,
  },
  ...PYTHONS.filter(({ version }) => /^3\.1[123]\b/.test(version)).map(({ path, version }) => ({
    name: "subinterpreters",
    python: path,
    output: /^ready\nb'49995000'\ninterpreters left: 1\n$/,
    // Each version has its own hazard, but to save time only 3.12 gets the long run.
    snapshots: version.startsWith("3.12") ? 100 : 20,
    // Before 3.12, Py_AddPendingCall queues the call in whichever interpreter holds the GIL. In a
    // subinterpreter the call has no effect, and `attach` gives up.
    attachAttempts: version.startsWith("3.11") ? 8 : 1,
  })),
];

async function outputAtEnd(trial: Trial): Promise<string> {
  trial.type("stop\n");
  assert.equal(await trial.exitStatus(), 0, trial.stdout + trial.stderr);
  return trial.stdout;
}

async function assertHoldsTheHeap(snapshot: string): Promise<void> {
  const { holders } = why(await readSnapshot(snapshot), { type: "Session" });
  assert.equal(holders[0]?.path, "__main__.CACHE['k'] -> Session");
}

/** Returns which of the first `count` snapshots appear. Most are soon pruned, so we watch. */
async function numbersWritten(folder: string, count: number): Promise<number[]> {
  const numbers = new Set<number>();
  let lastSnapshotTime = Date.now();
  const note = (name: string | null) => {
    const number = Number(SNAPSHOT_FILE.exec(name ?? "")?.[1]);
    if (!number || numbers.has(number)) return;
    numbers.add(number);
    lastSnapshotTime = Date.now();
  };
  const watcher = watch(folder, (_, name) => note(name));
  try {
    readdirSync(folder).forEach(note);
    while (Math.max(...numbers) < count) {
      assert.ok(
        Date.now() - lastSnapshotTime < STALL_MS,
        `the snapshots stopped after ${numbers.size}`,
      );
      await delay(50);
    }
  } finally {
    watcher.close();
  }
  return [...numbers].filter((number) => number <= count);
}

async function attach(pid: number, out: string, attempts: number): Promise<void> {
  const limit = attempts > 1 ? ["--timeout", "4"] : [];
  const { status, stderr } = await run(attachCommand(pid, out, ...limit));
  if (attempts > 1 && /gave up after/.test(stderr)) return attach(pid, out, attempts - 1);
  assert.equal(status, 0, stderr);
  await assertHoldsTheHeap(out);
}

for (const { name, python, output, snapshots: count = 100, attachAttempts = 1 } of PROGRAMS) {
  const command = [python, "-B", watched(name)];
  const bareOutput = async () => {
    using bare = new Trial().startBare(command);
    await bare.waitFor("ready");
    const printed = await outputAtEnd(bare);
    assert.match(printed, output);
    return printed;
  };

  Deno.test(`${name} on ${python} is unaffected by ${count} snapshots`, async () => {
    const expected = await bareOutput();
    using trial = new Trial().start(command, ["--every", "0.1"]);
    const folders = () => processFolders(trial.out).catch(() => []);
    await until("the recording to begin", async () => (await folders()).length > 0);
    const { length: written } = await numbersWritten((await folders())[0]!, count);
    assert.equal(await outputAtEnd(trial), expected);

    const { losses, snapshots } = (await readRecording(trial.out))[0]!;
    assert.ok(
      written >= WRITTEN_SHARE * count,
      `only ${written} were written: ${losses.join("; ")}`,
    );
    assert.ok(written + losses.length >= count, "a snapshot was lost, and not reported");
    await assertHoldsTheHeap(snapshots.findLast(({ reason }) => reason === "interval")!.path);
  });

  Deno.test(`${name} on ${python} is unaffected by an attach`, async () => {
    const expected = await bareOutput();
    // The shell prints its pid, which Python keeps after the exec.
    using trial = new Trial().startBare(["sh", "-c", 'echo $$ >&2; exec "$@"', "sh", ...command]);
    await trial.waitFor("ready");
    await until("the pid", () => trial.stderr.endsWith("\n"));
    await attach(parseInt(trial.stderr), `${trial.folder}/heap.pygc`, attachAttempts);
    assert.equal(await outputAtEnd(trial), expected);
  });
}
