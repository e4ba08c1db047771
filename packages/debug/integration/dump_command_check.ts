// `pygc-debug dump` on each native CPython.

import assert from "node:assert/strict";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { debug, run } from "../../../scripts/pythons/commands.ts";
import { checkDumps } from "./dump_checks.ts";
import { NEWEST, PYTHONS } from "../../../scripts/pythons/python3.ts";
import { dumpOf, holderOf } from "./dump_programs.ts";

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
    NEWEST,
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
    /sys.last_traceback.* -> sibling.Payload/,
  );

  for (const program of [["-c", "import queue; Q = queue.Queue()"], ["-m", "platform"]]) {
    assert.equal((await debug("dump", "--out", out, "--", NEWEST, ...program)).status, 0);
  }
});

Deno.test("a failed dump leaves the earlier file whole", async () => {
  using folder = scratch();
  const out = folder.write("heap.pygc", "earlier");
  for (
    const command of [
      [NEWEST, "-c", "import os; os._exit(0)"],
      [NEWEST, "missing.py"],
      [NEWEST, "-c", "syntax error"],
      [NEWEST, "-m", "missing"],
      [
        "no-such-python",
        "-c",
        "0",
      ],
      [NEWEST, "-V"],
      [NEWEST, "-m"],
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

Deno.test("child Pythons are reported, and never write the snapshot", async () => {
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
    const { status, stderr } = await run(dumpOf(out, [NEWEST, app]));
    assert.equal(/only the first process.*pygc-debug run/.test(stderr), hasChildren, stderr);
    assert.deepEqual([status, await holderOf(out, "Payload")], [0, "__main__.KEPT[0] -> Payload"]);
  }
});
