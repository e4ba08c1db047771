// Checks that the machine code in detour.ts is what GNU as assembles from detour.s.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CODE, CODE_OFFSET } from "./detour.ts";

const SOURCE = fileURLToPath(new URL("detour.s", import.meta.url));
const canAssemble = Deno.build.os === "linux" && Deno.build.arch === "x86_64";

function assemble(): Buffer {
  const cwd = mkdtempSync(join(tmpdir(), "detour-"));
  try {
    execFileSync("as", ["--64", "--fatal-warnings", "-o", "detour.o", SOURCE], { cwd });
    execFileSync("objcopy", ["-O", "binary", "-j", ".text", "detour.o", "detour.bin"], { cwd });
    return readFileSync(join(cwd, "detour.bin"));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

Deno.test({
  name: `detour.s assembles to the shipped bytes${canAssemble ? "" : " (needs x86-64 Linux)"}`,
  ignore: !canAssemble,
  fn() {
    const bytes = assemble();
    assert.deepEqual(bytes.subarray(0, CODE_OFFSET), Buffer.alloc(CODE_OFFSET));
    const code = bytes.subarray(CODE_OFFSET).toString("hex");
    assert.equal(CODE, code, `CODE in detour.ts should be:\n${code.replace(/.{64}/g, "$&\n")}`);
  },
});
