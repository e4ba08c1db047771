// `pygc-debug dump` on each native CPython.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readSnapshot, why } from "@pygc/debug";
import { send } from "../../packages/debug/recording/processes.ts";
import { scratch } from "../../packages/conformance/testing/program.ts";
import { debug, run, script } from "../pythons/commands.ts";
import { checkDumps } from "./dump_checks.ts";
import { PYTHONS } from "./dump_pythons.ts";

const python3 = PYTHONS.at(-1)!.path;

for (const { path, version } of PYTHONS) {
  Deno.test(`a dump of CPython ${version} finds the planted leaks`, () => checkDumps([path]));
}

Deno.test("dump runs a program as python would, and writes a snapshot when it raises", async () => {
  using folder = scratch();
  const out = folder.path("heap.pygc");
  folder.write("sibling.py", "class Payload: pass");
  const app = folder.write(
    "my app.py",
    `
import os, sys, sibling
def fail():
    payload = sibling.Payload()
    raise KeyError(__name__, sys.argv[1:])
os.chdir("/")
fail()`,
  );
  const { status, stderr } = await debug(
    "dump",
    "--out",
    out,
    "--",
    python3,
    "-u",
    app,
    "-m",
    "x.py",
  );
  assert.match(stderr, /KeyError: \('__main__', \['-m', 'x.py'\]\)/);
  assert.doesNotMatch(stderr, /pygc_dump/);
  assert.equal(status, 1);
  assert.match(
    (await debug("why", out, "--type", "Payload")).stdout,
    /sys.last_value.* -> sibling.Payload/,
  );

  for (const program of [["-c", "import queue; Q = queue.Queue()"], ["-m", "platform"]]) {
    assert.equal((await debug("dump", "--out", out, "--", python3, ...program)).status, 0);
  }
});

Deno.test("a failed dump leaves the earlier file whole", async () => {
  using folder = scratch();
  const out = folder.write("heap.pygc", "earlier");
  for (
    const command of [
      [python3, "-c", "import os; os._exit(0)"],
      [python3, "missing.py"],
      [python3, "-c", "syntax error"],
      [python3, "-m", "missing"],
      [
        "no-such-python",
        "-c",
        "0",
      ],
      [python3, "-V"],
      [python3, "-m"],
    ]
  ) {
    assert.equal((await debug("dump", "--out", out, "--", ...command)).status, 2);
    assert.deepEqual([Deno.readTextFileSync(out), [...Deno.readDirSync(folder.path(""))].length], [
      "earlier",
      1,
    ]);
  }
});

const AWKWARD = `
import asyncio, gc, threading, time
class Session: pass
class Node:
    kind = "x"
    def __init__(self, **data): self.data = data
asyncio.run(asyncio.sleep(0.001))
CACHE = {"frozen": Session()}
gc.freeze()
node = Node(kind="x", é=Session())
def spin():
    while True: pass
def work():
    time.sleep(0.3)
    CACHE["late"] = Session()
    threading.Thread(target=spin, daemon=True).start()
threading.Thread(target=work).start()`;

for (const { path, version } of PYTHONS.filter(({ version }) => /^3\.(8|12|13)\./.test(version))) {
  Deno.test(`CPython ${version} is dumped with asyncio, threads and frozen objects`, async () => {
    using folder = scratch();
    const out = folder.path("heap.pygc");
    await debug("dump", "--out", out, "--", path, folder.write("app.py", AWKWARD));
    const { stdout } = await debug("why", out, "--type", "Session");
    assert.match(
      stdout,
      /2 {2}__main__.CACHE\['frozen'\] -> Session\n.* 1 {2}__main__.node.data\['é'\] -> Session/,
    );
  });
}

function dumpOf(out: string, command: string[]): string[] {
  return script("packages/debug/main.ts", "dump", "--out", out, "--", ...command);
}

async function holderOf(out: string, type: string): Promise<string | undefined> {
  return why(await readSnapshot(out), { type }).holders[0]?.path;
}

const SHOW = `import signal, sys
print(sys.argv, sys.path, sys.flags, sys.warnoptions, sys._xoptions, sorted(globals()), __name__)
print(globals().get("__file__"), __package__, __spec__ and __spec__.name, type(__loader__))
print(sys.modules["__main__"].__dict__ is globals(), signal.getsignal(signal.SIGTERM))
print(sys._getframe().f_lineno)
`;

function assertSameWithoutUs(command: string[], cwd: string): void {
  const [plain, dumped] = [command, dumpOf("heap.pygc", command)].map(([program, ...args]) =>
    spawnSync(program!, args, { cwd, input: SHOW, encoding: "utf8" })
  );
  assert.equal(plain!.status, 0, plain!.stderr);
  assert.deepEqual(
    [command, dumped!.stdout, dumped!.stderr, dumped!.status],
    [command, plain!.stdout, `${plain!.stderr}Wrote heap.pygc\n`, 0],
  );
}

for (const { path, version } of new Set([PYTHONS[0]!, PYTHONS.at(-1)!])) {
  Deno.test(`a command line means what it does to CPython ${version}`, async () => {
    using folder = scratch();
    const cwd = folder.path("");
    Deno.mkdirSync(folder.path("app"));
    for (const name of ["show.py", "bare", "-odd", "app/__main__.py"]) folder.write(name, SHOW);
    folder.write("skip.py", `not Python at all\n${SHOW}`);
    await run([path, "-m", "zipapp", "app"], { cwd });
    await run([path, "-c", "import py_compile as p; p.compile('show.py', 'built.pyc')"], { cwd });
    const lines = [
      ["-um", "show", "-c", "x.py"],
      ["-mapp"],
      ["-Bc", SHOW, "", "-m"],
      [`-c${SHOW}`],
      ["-W", "ignore", "-X", "utf8", "./bare", "show.py"],
      ["-Wignore:x.py", "--check-hash-based-pycs", "always", "-S", "show.py"],
      ["-I", "show.py"],
      ["--", "-odd", "--"],
      ["-", "a"],
      [],
      ["app", "a"],
      ["-I", "app.pyz"],
      ["built.pyc"],
      ["-ux", "skip.py"],
      ...(/^3\.(8|9|10)\./.test(version) ? [] : [["-Pm", "platform"], ["-P", "app/"]]),
    ];
    for (const line of lines) assertSameWithoutUs([path, ...line], cwd);
  });
}

Deno.test("the interpreter is found under any name, and after a prefix", async () => {
  using folder = scratch();
  const cwd = folder.path("");
  const shell = (name: string, line: string) =>
    Deno.writeTextFileSync(folder.path(name), `#!/bin/sh\n${line}\n`, { mode: 0o755 });
  folder.write("show.py", SHOW);
  await run([python3, "-m", "venv", "--without-pip", "venv"], { cwd });
  for (const name of ["python3.13t", "python.exe", "snake"]) {
    Deno.symlinkSync(python3, folder.path(name));
  }
  shell("wrapper", `PY=./snake\nexec "$PY" -u "$@"`);
  shell("with_env", `export A=1\nexec "$@"`);
  shell("uv", `shift 3\nexec "$@"`);
  for (
    const python of [
      "./python3.13t",
      "./python.exe",
      "./snake",
      "venv/bin/python",
      "./wrapper",
      "./with_env ./snake",
      "env -u B A=1 timeout 60 nice -n 1 ./snake",
      "./uv run --python python3 ./snake",
    ]
  ) assertSameWithoutUs([...python.split(" "), "show.py"], cwd);
});

Deno.test("what is not Python is not started, and the command for run is given", async () => {
  using folder = scratch();
  const cwd = folder.path("");
  const touch = "open('started', 'w')";
  folder.write("test_x.py", touch);
  folder.write("x.js", "require('fs').writeFileSync('started', '')");
  for (
    const [name, text] of Object.entries({
      pytest: `#!${python3}\n${touch}`,
      serve: `#!/bin/sh\nexec ${python3} test_x.py "$@"`,
      tool: `#!/bin/sh\ntouch started\nexec ./pytest "$@"`,
    })
  ) Deno.writeTextFileSync(folder.path(name), text, { mode: 0o755 });
  for (
    const line of [
      "./pytest -q test_x.py",
      "./pytest app:app",
      "env A=1 ./pytest -k python test_x.py",
      "./serve test_x.py",
      "./tool test_x.py",
      "node x.js test_x.py",
      "touch started test_x.py",
    ]
  ) {
    const { status, stderr } = await run(dumpOf("heap.pygc", line.split(" ")), { cwd });
    assert.ok(stderr.includes(`pygc-debug run --out heaps -- ${line}\n`), stderr);
    assert.equal(status, 2);
    assert.throws(() => Deno.statSync(folder.path("started")), Deno.errors.NotFound, line);
  }
});

Deno.test("Python children are pointed out, and never write the snapshot", async () => {
  using folder = scratch();
  const out = folder.path("heap.pygc");
  const pool = (method: string) =>
    `with multiprocessing.get_context("${method}").Pool(2) as pool: pool.map(abs, [1])`;
  for (
    const [line, hasChildren] of [
      // This child outlives its parent.
      ["r, w = os.pipe()\n    if not os.fork(): os.close(w); os.read(r, 1); KEPT.clear()", true],
      [pool("fork"), true],
      [pool("spawn"), true],
      ["subprocess.run([sys.executable, '-c', ''])", true],
      ["subprocess.run(['true'])", false],
    ] as const
  ) {
    const app = folder.write(
      "app.py",
      `import multiprocessing, os, subprocess, sys
class Payload: pass
KEPT = [Payload()]
if __name__ == "__main__":
    ${line}`,
    );
    const { status, stderr } = await run(dumpOf(out, [python3, app]));
    assert.equal(/only the first process.*pygc-debug run/.test(stderr), hasChildren, stderr);
    assert.deepEqual([status, await holderOf(out, "Payload")], [0, "__main__.KEPT[0] -> Payload"]);
  }
});

const STOPPED = `
import asyncio, os, signal, sys, time
class Payload: pass
def ready(): print(os.getpid(), flush=True)
def default(held):
    ready()
    time.sleep(60)
def handler(held):
    def stop(number, frame):
        held.clear()
        sys.exit(0 if signal.getsignal(number) is stop else 3)
    assert signal.signal(signal.SIGTERM, stop) is signal.SIG_DFL
    default(held)
def loop(held):
    async def serve():
        stopped = asyncio.Event()
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, stopped.set)
        ready()
        await stopped.wait()
        held.clear()
    asyncio.run(serve())
globals()[sys.argv[1]]([Payload()])`;

for (const [way, status] of Object.entries({ default: 1, handler: 0, loop: 0 })) {
  Deno.test(`SIGTERM gives a snapshot from before teardown: ${way}`, async () => {
    using folder = scratch();
    for (const target of ["dump", "program"]) {
      const out = folder.path(`${target}.pygc`);
      const [program, ...args] = dumpOf(out, [python3, folder.write("app.py", STOPPED), way]);
      const child = spawn(program!, args, { stdio: ["ignore", "pipe", "ignore"] });
      const [pid] = await once(child.stdout, "data");
      send(target === "dump" ? child.pid! : Number(String(pid)), "SIGTERM");
      assert.deepEqual(await once(child, "close"), [status, null]);
      assert.match((await holderOf(out, "Payload"))!, /:held\[0\] -> Payload/);
    }
  });
}

Deno.test("what main() holds when it calls sys.exit is in the snapshot", async () => {
  using folder = scratch();
  const out = folder.path("heap.pygc");
  const code = "class Payload: pass\ndef main():\n  held = Payload()\n  exit(3)\nmain()";
  const { status, stderr } = await run(dumpOf(out, [python3, "-c", code]));
  assert.deepEqual([status, stderr], [1, `Wrote ${out}; the program exited with code 3\n`]);
  assert.match((await holderOf(out, "Payload"))!, /<main:held> -> Payload/);
});
