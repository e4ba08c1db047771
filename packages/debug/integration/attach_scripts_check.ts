// Checks the scripts of `attach`, and its use of sys.remote_exec against a stand-in for 3.14.

import assert from "node:assert/strict";
import { readSnapshot, why } from "@pygc/debug";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { snapshotProcess } from "../attaching/attach.ts";
import { detourFor } from "../attaching/detour.ts";
import { bootstrap } from "../attaching/scripts.ts";
import { examine } from "../attaching/target.ts";
import { run } from "../../../scripts/pythons/commands.ts";
import { namesIn, start, WORK } from "./attach_support.ts";
import { NEWEST, PYTHONS, pythonWith } from "../../../scripts/pythons/python3.ts";

const python = NEWEST;

Deno.test("the bootstrap loads only a private file of the program's user", async () => {
  using folder = scratch();
  const source = await bootstrap({ folder: folder.path(""), token: "t" }) +
    "import _thread, time\ntime.sleep(0.1)\nwhile _thread._count(): time.sleep(0.01)";
  const printed = async () => {
    const { stdout, stderr } = await run([python, "-c", source]);
    return stdout + stderr;
  };
  assert.equal(await printed(), "");
  const [file, path] = [folder.write("other", "print('loaded'); 1 / 0"), folder.path("t.py")];
  Deno.chmodSync(file, 0o600);
  Deno.symlinkSync(file, path);
  assert.equal(await printed(), "");
  Deno.renameSync(file, path);
  assert.equal(await printed(), "loaded\n");
  Deno.linkSync(path, file);
  assert.equal(await printed(), "");
  Deno.removeSync(file);
  Deno.chmodSync(path, 0o666);
  assert.equal(await printed(), "");
  // Only root can give a file away.
  if (Deno.uid() !== 0) return;
  Deno.chmodSync(path, 0o600);
  Deno.chownSync(path, 65534, 65534);
  assert.equal(await printed(), "");
});

/** Runs the bootstrap between two pieces of a program. Its script prints which thread runs it. */
async function printedAround(python: string, before: string, after: string): Promise<string> {
  using folder = scratch();
  const script = `import posix
is_main = posix.readlink("/proc/thread-self").endswith(f"/{posix.getpid()}")
posix.write(1, b"main thread, " if is_main else b"own thread, ")
posix.unlink(prefix + b"py")`;
  const path = folder.write("t.py", script);
  Deno.chmodSync(path, 0o600);
  // The busy wait never yields to gevent's hub, so only a real thread can run the script.
  const source = `import os, sys, time
${before}
${await bootstrap({ folder: folder.path(""), token: "t" })}
while os.path.exists(${JSON.stringify(path)}) and time.process_time() < 5: pass
${after}`;
  const { stdout, stderr } = await run([python, "-W", "error::ResourceWarning", "-c", source]);
  return stdout + stderr;
}

for (const python of new Set(["/usr/bin/python3", ...PYTHONS.map(({ path }) => path)])) {
  Deno.test(`the bootstrap binds no name and imports no module in ${python}`, async () => {
    const before = "names = lambda: {*globals(), *sys.modules} - {'before'}; before = names()";
    assert.equal(
      await printedAround(python, before, "print(names() ^ before)"),
      "own thread, set()\n",
    );
  });

  Deno.test({
    name: `the detour and the bootstrap fit the code padding of ${python} (needs x86-64)`,
    ignore: Deno.build.arch !== "x86_64",
    async fn() {
      await using program = await start(python, WORK.sleeping);
      const source = await bootstrap({ folder: "/tmp/pygc-123456", token: "0123456789abcdef" });
      assert.ok(detourFor(program.pid, source));
    },
  });
}

Deno.test("the bootstrap starts a real thread under gevent's patches", async () => {
  const patch = "from gevent import monkey; monkey.patch_all()";
  assert.equal(await printedAround(pythonWith("gevent"), patch, ""), "own thread, ");
});

/** Mimics the documented sys.remote_exec: it returns at once, and the file is opened later. */
async function standIn(folder: ReturnType<typeof scratch>, remoteExec: string, isBlocked = false) {
  const mailbox = JSON.stringify(folder.path("mailbox"));
  const executable = folder.write(
    "python3.14",
    `#!${python}
import os, sys
def remote_exec(pid, script):
    os.kill(pid, 0); os.stat(script); MAILBOX = ${mailbox}
    ${remoteExec}
sys.remote_exec = remote_exec
code, *sys.argv[1:] = sys.argv[sys.argv.index("-c") + 1:]
exec(code)`,
  );
  Deno.chmodSync(executable, 0o700);
  const program = await start(
    python,
    `
def work():
    while ${isBlocked ? "True" : `not os.path.exists(${mailbox})`}: time.sleep(0.01)
    with open(${mailbox}) as script: exec(script.read(), {})
    while True: time.sleep(0.01)`,
  );
  const target = { ...examine(program.pid), executable, hasRemoteExec: true };
  const options = { out: folder.path("heap.pygc"), signal: new AbortController().signal };
  return {
    ...program,
    attach: (seconds: number) => snapshotProcess(target, { ...options, seconds, mayPause: false }),
  };
}

const POST = "os.symlink(script, MAILBOX + '~'); os.replace(MAILBOX + '~', MAILBOX)";

Deno.test("a stand-in for sys.remote_exec gets a snapshot", async () => {
  using folder = scratch();
  await using program = await standIn(folder, POST);
  await program.attach(30);
  const { holders } = why(await readSnapshot(folder.path("heap.pygc")), { type: "Session" });
  assert.equal(holders[0]!.path, "__main__.CACHE['k'] -> Session");
  await program.assertUnharmed();
});

Deno.test("a request that sys.remote_exec has not served is withdrawn", async () => {
  using folder = scratch();
  await using program = await standIn(
    folder,
    `${POST}; open(MAILBOX + '.log', 'a').write(script + ' ')`,
    true,
  );
  await assert.rejects(program.attach(2), /main thread .* blocked/);
  const [script, replacement] = Deno.readTextFileSync(folder.path("mailbox.log")).split(" ");
  const left = script!.replace(/\/[^/]*$/, "");
  const found = [
    replacement,
    namesIn(left).length,
    ...[left, script!].map((each) => Deno.statSync(each).mode! & 0o777),
  ];
  Deno.removeSync(left, { recursive: true });
  assert.deepEqual(found, ["/dev/null", 1, 0o700, 0o600]);
});

Deno.test("an exception from sys.remote_exec is reported as the reason", async () => {
  for (
    const [raised, reason] of [
      ["PermissionError(1, 'Operation not permitted')", /no permission/],
      ["RuntimeError('Remote debugging is not enabled')", /debugging is not enabled/],
    ] as const
  ) {
    using folder = scratch();
    await using program = await standIn(folder, `raise ${raised}`);
    await assert.rejects(program.attach(30), reason);
    await program.assertUnharmed();
  }
});
