import assert from "node:assert/strict";
import { join } from "node:path";
import { writeChunks } from "../snapshot/writing.ts";
import { pretendWindows } from "../../../scripts/testing/windows.ts";
import { splitForLauncher } from "./launcher_line.ts";
import { refuseBatchFile } from "./windows.ts";

Deno.test("on Windows an .exe is found on the PATH, and a batch file is refused by name", () => {
  const folder = Deno.makeTempDirSync();
  try {
    for (const name of ["python", "python.bat", "own.cmd"]) {
      Deno.writeTextFileSync(join(folder, name), "");
    }
    Deno.writeTextFileSync(join(folder, "own.exe"), "");
    using _ = pretendWindows(`missing;"${folder}"`);
    assert.throws(() => refuseBatchFile("python"), /python.bat is a batch file/);
    refuseBatchFile("own");
    assert.deepEqual(splitForLauncher(["own", "app.py"]), { python: ["own"], program: ["app.py"] });
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});

Deno.test("on Windows, writing to a device name such as NUL is refused", async () => {
  using _ = pretendWindows();
  await assert.rejects(writeChunks("NUL", [""]), /not of a device/);
});
