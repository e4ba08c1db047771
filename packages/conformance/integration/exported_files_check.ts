import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { PACKED } from "../../../scripts/testing/packed.ts";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { conformance, run } from "../../../scripts/pythons/commands.ts";
import { nativePythons } from "../../../scripts/pythons/native.ts";

const ID = "collect.full/young";

for (const { path, version } of nativePythons()) {
  Deno.test(`on ${version}, the exported file reads known failures as the program does`, async () => {
    using folder = scratch();
    const file = folder.path("test_gc_cases.py");
    await conformance("export", "--format=python", "--profile=3.12", "--case", ID, "--out", file);
    const check = async (bytes: Uint8Array, status: number, message: RegExp) => {
      const ended = await run([path, file, "--known-failures", folder.write("known", bytes)]);
      assert.match(ended.stderr, message);
      assert.equal(ended.status, status);
    };
    for (const bytes of [gzipSync(ID), gzipSync(`\uFEFF${ID}\r\n`), Buffer.from(ID, "utf16le")]) {
      await check(bytes, 1, /it passes now/);
    }
    await check(gzipSync(ID).subarray(0, 20), 2, /truncated or damaged/);
    for (const [name, bytes] of Object.entries(PACKED)) {
      await check(bytes, 2, RegExp(`with ${name}`));
    }
  });
}
