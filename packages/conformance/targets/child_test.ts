import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { DENO, scratch } from "../testing/program.ts";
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
    const helper = spawn("sleep", ["600"], { stdio: "inherit" });
    Deno.writeTextFileSync(Deno.args[0], process.pid + "," + helper.pid);
    while (true);
  } else console.log(JSON.stringify({ id, trace: ["0 fine"] }));
}`;

Deno.test({
  name: "a crash, a hang or noise costs one case, and leaves no process behind",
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
    const pids = Deno.readTextFileSync(folder.path("pids"));
    const { stdout } = spawnSync("ps", ["-o", "stat=", "-p", pids], { encoding: "utf8" });
    assert.deepEqual(stdout.split("\n").filter((state) => /^\s*[^Z\s]/.test(state)), []);
  },
});
