import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import process from "node:process";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { DENO } from "../testing/program.ts";
import { jsonlTarget } from "./jsonl_target.ts";

const FAULTY = `
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
console.log("a banner");
for await (const line of createInterface({ input: process.stdin })) {
  const { type, id } = JSON.parse(line);
  if (type === "hello") console.log('{"name":"faulty","version":"1","capabilities":[]}');
  else if (id === "crash") console.error("last words"), process.exit(3);
  else if (id === "noise") console.log("hello there");
  else if (id === "other") console.log('{"id":"x","trace":[]}');
  else if (id === "hang") {
    const helper = spawn(Deno.execPath(), ["eval", "setTimeout(() => {}, 600_000)"], { stdio: "inherit" });
    Deno.writeTextFileSync(Deno.args[0], process.pid + "," + helper.pid);
    while (true);
  } else console.log(JSON.stringify({ id, trace: ["0 fine"] }));
}`;

/** A zombie counts as not running, because in a container nothing may ever reap it. */
function isRunning(pid: number): boolean {
  try {
    if (!existsSync("/proc/self")) return process.kill(pid, 0);
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

Deno.test({
  name: "a crash, a hang or stray output affects only one case, and leaves no process behind",
  // The children's exits are seen only after the test has ended.
  sanitizeOps: false,
  sanitizeResources: false,
  async fn() {
    using folder = scratch();
    const command = [...DENO, folder.write("faulty.js", FAULTY), folder.path("pids")];
    const target = await jsonlTarget({ command, timeout: 4 });
    const ids = ["a", "crash", "b", "hang", "c", "noise", "other", "d"];
    const fine = { trace: ["0 fine"] };
    assert.deepEqual(await Array.fromAsync(target.run(ids.map((id) => ({ id, steps: [] })))), [
      fine,
      { error: "the target exited with code 3; its stderr ends: last words" },
      fine,
      { error: "the target gave no answer in 4 s" },
      fine,
      { error: 'the target printed "hello there", which is not part of the protocol' },
      { error: 'the target answered for "x"' },
      fine,
    ]);
    const pids = Deno.readTextFileSync(folder.path("pids")).split(",").map(Number);
    assert.deepEqual([process.pid, ...pids].map(isRunning), [true, false, false]);
  },
});
