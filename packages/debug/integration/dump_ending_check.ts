// `pygc-debug dump` takes its snapshot before the program is torn down.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { send } from "../recording/processes.ts";
import { run } from "../../../scripts/pythons/commands.ts";
import { NEWEST } from "../../../scripts/pythons/python3.ts";
import { dumpOf, holderOf } from "./dump_programs.ts";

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
      const [program, ...args] = dumpOf(out, [NEWEST, folder.write("app.py", STOPPED), way]);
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
  const { status, stderr } = await run(dumpOf(out, [NEWEST, "-c", code]));
  assert.deepEqual([status, stderr], [1, `Wrote ${out}; the program exited with code 3\n`]);
  assert.match((await holderOf(out, "Payload"))!, /<main:held> -> Payload/);
});
