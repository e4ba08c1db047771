import assert from "node:assert/strict";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { DENO } from "../testing/program.ts";
import { pretendWindows } from "../../../scripts/testing/windows.ts";
import { jsonlTarget } from "./jsonl_target.ts";
import { pythonTarget } from "./python_target.ts";
import { adviceOnName, refuseBatchFile } from "./windows.ts";

Deno.test("on Windows a batch file is refused, unless an .exe has the same name", async () => {
  using folder = scratch();
  for (const name of ["python.bat", "both.cmd", "both.exe"]) folder.write(name, "");
  refuseBatchFile("other.cmd");
  using _ = pretendWindows(`missing;"${folder.path("")}"`);
  await assert.rejects(pythonTarget({ command: ["python"], timeout: 1 }), /python.bat is a batch/);
  assert.throws(() => refuseBatchFile("other.CMD"), /other.CMD is a batch file/);
  for (const program of ["both", "missing"]) refuseBatchFile(program);
  assert.match(adviceOnName("python3"), /try `py`/);
});

const IN_A_CODE_PAGE = `
import { createInterface } from "node:readline";
for await (const line of createInterface({ input: process.stdin.setEncoding("latin1") })) {
  const { id } = JSON.parse(line);
  const answer = id ? { id, trace: [] } : { name: "n", version: "1", capabilities: [] };
  process.stdout.write("\\uFEFF" + JSON.stringify(answer) + "\\r\\n");
}`;

Deno.test({
  name: "a target may read in a code page, and write a byte-order mark and CRLF",
  // The target's exit is seen only after the test has ended.
  sanitizeOps: false,
  sanitizeResources: false,
  async fn() {
    using folder = scratch();
    const command = [...DENO, folder.write("target.js", IN_A_CODE_PAGE)];
    const target = await jsonlTarget({ command, timeout: 60 });
    assert.deepEqual(await Array.fromAsync(target.run([{ id: "é😀", steps: [] }])), [{
      trace: [],
    }]);
  },
});
