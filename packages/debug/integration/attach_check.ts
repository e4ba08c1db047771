// `pygc-debug attach` on each native CPython.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { Exchange } from "../attaching/exchange.ts";
import { callsFor, scheduleWithGdb } from "../attaching/gdb.ts";
import { examine } from "../attaching/target.ts";
import { statusOf } from "../recording/processes.ts";
import { isInstalled, nativePythons } from "../../../scripts/pythons/native.ts";
import {
  assertAttaches,
  assertFails,
  attachCommand,
  namesIn,
  start,
  until,
  WORK,
} from "./attach_support.ts";
import { PYTHONS } from "../../../scripts/pythons/python3.ts";

const SYSTEM = "/usr/bin/python3";
const NOBODY = { uid: 65534, gid: 65534 };
const AWKWARD = `a 'b' "c"\n$HOME \\ é雪`;
const isRoot = Deno.uid() === 0;

function test(name: string, fn: () => Promise<void>, { needsRoot = false } = {}): void {
  const lacking = !isInstalled("gdb") ? "gdb" : needsRoot && !isRoot ? "root" : "";
  Deno.test({ name: name + (lacking && ` (needs ${lacking})`), ignore: lacking !== "", fn });
}

for (const python of new Set([SYSTEM, ...PYTHONS.map(({ path }) => path)])) {
  for (const kind of ["busy", "sleeping", "asyncio", "threads"] as const) {
    test(`attach snapshots ${python}: ${kind}`, async () => {
      using folder = scratch();
      await using program = await start(python, WORK[kind]);
      await assertAttaches(program.pid, folder.path("heap.pygc"));
      await program.assertUnharmed();
    });
  }

  test(`attach gives up on a blocked ${python}, and the late call does nothing`, async () => {
    using folder = scratch();
    await using program = await start(python, WORK.blocked);
    const out = folder.write("heap.pygc", "earlier");
    await assertFails(attachCommand(program.pid, out, "--timeout", "3"), /main thread .* blocked/, {
      TMPDIR: folder.path(""),
    });
    await program.wake();
    // sys.remote_exec may still open our script, so its folder has to stay.
    const left = namesIn(folder.path("")).filter((name) =>
      /pygc/.test(name) && name !== "heap.pygc"
    );
    assert.equal(left.length, examine(program.pid).hasRemoteExec ? 1 : 0);
    assert.equal(Deno.readTextFileSync(out), "earlier");
    await program.assertUnharmed();
  });
}

test("paths with special characters work, and a process can be attached to twice", async () => {
  using folder = scratch();
  await using program = await start(SYSTEM, WORK.sleeping);
  const TMPDIR = folder.path(AWKWARD);
  Deno.mkdirSync(TMPDIR);
  for (const name of [AWKWARD, `${AWKWARD}.gz`]) {
    Deno.writeTextFileSync(`${TMPDIR}/${name}`, "earlier", { mode: 0o644 });
    await assertAttaches(program.pid, `${TMPDIR}/${name}`, { TMPDIR });
  }
  assert.equal(Deno.readFileSync(`${TMPDIR}/${AWKWARD}.gz`)[0], 0x1f);
  await program.assertUnharmed();
});

test("gdb's own calls, which other processors use, also get a snapshot", async () => {
  await using program = await start(SYSTEM, WORK.sleeping);
  const target = examine(program.pid);
  const exchange = await Exchange.open(target, { deadline: Date.now() + 60_000, isGzipped: false });
  try {
    const { folder, bootstrap: source } = exchange, { signal } = new AbortController();
    await scheduleWithGdb(target, { folder, source, signal, plan: callsFor(source) });
    await until(() => Deno.readTextFileSync(exchange.path("status")).endsWith("done\n"));
  } finally {
    await exchange.remove();
  }
  await program.assertUnharmed();
});

for (const victim of ["gdb", "the command"]) {
  test(`the program survives when ${victim} is killed`, async () => {
    using folder = scratch();
    await using program = await start(SYSTEM, WORK.blocked);
    const out = folder.write("heap.pygc", "earlier");
    const [deno, ...args] = attachCommand(program.pid, out);
    const command = spawn(deno!, args, { stdio: "ignore" }), exited = once(command, "exit");
    let gdb = 0;
    await until(() => gdb = Number(statusOf(program.pid).TracerPid));
    if (victim === "gdb") Deno.kill(gdb, "SIGKILL");
    else Deno.kill(command.pid!, "SIGINT");
    assert.deepEqual([await exited, namesIn(folder.path(""))], [[2, null], ["heap.pygc"]]);
    await program.wake();
    await program.assertUnharmed();
  });
}

test("an error in the injected code is reported by attach, and not by the program", async () => {
  using folder = scratch();
  const noListing = `
def forbid(event, _):
    if event == "gc.get_objects": raise RuntimeError("no listing")
sys.addaudithook(forbid)`;
  await using program = await start(SYSTEM, noListing + WORK.sleeping);
  await assertFails(attachCommand(program.pid, folder.path("out")), /RuntimeError: no listing/);
  await program.assertUnharmed();
});

test("root attaches to another user's process, unless it may not trace", async () => {
  using folder = scratch();
  await using theirs = await start(SYSTEM, WORK.sleeping, NOBODY);
  await assertAttaches(theirs.pid, folder.path("heap.pygc"));
  const command = attachCommand(theirs.pid, folder.path("heap.pygc"));
  await assertFails(command, /cannot reach/, { TMPDIR: folder.path("") });
  const withoutPowers = ["setpriv", "--bounding-set=-sys_ptrace", "--inh-caps=-sys_ptrace"];
  await assertFails([...withoutPowers, ...command], /no permission/);
  await theirs.assertUnharmed();
}, { needsRoot: true });

test("a process that cannot be attached to is refused, with the reason", async () => {
  using folder = scratch();
  const out = folder.path("heap.pygc");
  const idle = ["-u", "-c", "import time; print(1); time.sleep(99)"];
  const others: [string[], RegExp][] = [[["sh", "-c", "echo; read x"], /is not Python/]];
  if (isInstalled("pypy3")) others.push([["pypy3", ...idle], /is PyPy/]);
  for (const { path, version } of nativePythons()) {
    if (/^(2\.|3\.[0-7]\.)/.test(version)) others.push([[path, ...idle], /is (CPython|a Python)/]);
  }
  for (const [[name, ...args], reason] of others) {
    const child = spawn(name!, args), closed = once(child, "close");
    await once(child.stdout, "data");
    await assertFails(attachCommand(child.pid!, out), reason).finally(() => child.kill());
    await closed;
    await assertFails(attachCommand(child.pid!, out), /there is no process/);
  }

  await using program = await start(SYSTEM, WORK.sleeping);
  const command = attachCommand(program.pid, out);
  await assertFails(command, /there is no gdb/, { PATH: folder.path("") });
  await assertFails(attachCommand(program.pid, folder.path("")), /is not a file/);
  Deno.kill(program.pid, "SIGSTOP");
  await assertFails(command, /is stopped/);
  Deno.kill(program.pid, "SIGCONT");
  const gdb = spawn("gdb", ["-nx", "-readnever", "-p", String(program.pid)]);
  await until(() => statusOf(program.pid).TracerPid !== "0");
  await assertFails(command, /already being traced/).finally(() => gdb.stdin.end("detach\n"));
  await once(gdb, "close");
  assert.deepEqual(namesIn(folder.path("")), []);
  await program.assertUnharmed();
});
