import assert from "node:assert/strict";
import { join } from "node:path";
import { writeChunks } from "../snapshot/writing.ts";
import { pretendWindows } from "../testing/windows.ts";
import { pythonEnd } from "./find_python.ts";
import { refuseBatchFile } from "./windows.ts";

Deno.test("on Windows an .exe is found on the PATH, and a batch file is refused by name", () => {
  const folder = Deno.makeTempDirSync();
  try {
    for (const name of ["python", "python.bat", "own.cmd"]) {
      Deno.writeTextFileSync(join(folder, name), "");
    }
    Deno.writeTextFileSync(join(folder, "own.exe"), "\0Py_BytesMain\0");
    using _ = pretendWindows(`missing;"${folder}"`);
    assert.throws(() => refuseBatchFile("python"), /python.bat is a batch file/);
    refuseBatchFile("own");
    assert.equal(pythonEnd(["own", "app.py"]), 1);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});

Deno.test("on Windows, a device's name is not taken for a file's", async () => {
  using _ = pretendWindows();
  await assert.rejects(writeChunks("NUL", [""]), /not of a device/);
});
