import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { read, sample, withFile } from "../testing/files.ts";
import { PACKED } from "../../../scripts/testing/packed.ts";
import { textOf } from "./reading.ts";

const V1 = sample("snapshot_v1.pygc");

Deno.test("a snapshot opens in UTF-8 or UTF-16, gzipped in one part or in many", async () => {
  const wide = () => Buffer.from(V1, "utf16le");
  for (const plain of [Buffer.from(V1), wide(), wide().swap16()]) {
    const parts = Buffer.concat([gzipSync(plain.subarray(0, 1)), gzipSync(plain.subarray(1))]);
    for (const bytes of [plain, gzipSync(plain), parts]) {
      assert.equal((await read(bytes)).objects, 6);
    }
  }
});

Deno.test("a damaged gzip or an unsupported archive is refused with the cause", async () => {
  const whole = gzipSync(V1);
  for (const end of [2, 40, -8, -1]) {
    await assert.rejects(read(whole.subarray(0, end)), /truncated/);
  }
  await assert.rejects(read(gzipSync(whole)), /packed with gzip twice/);
  for (const [name, bytes] of Object.entries(PACKED)) {
    for (const each of [bytes, gzipSync(bytes)]) {
      await assert.rejects(read(each), {
        name: "SnapshotError",
        message: RegExp(`with ${name}\\.`),
      });
    }
  }
});

Deno.test("the size limit applies to the inflated text", async () => {
  const readAll = (size: number) =>
    withFile(
      gzipSync(" ".repeat(size)),
      (path) => Array.fromAsync(textOf(path, { maxBytes: 2 ** 20 })),
    );
  assert.equal((await readAll(2 ** 20)).join("").length, 2 ** 20);
  await assert.rejects(readAll(2 ** 20 + 1), /the limit is 1 MB/);
});

Deno.test("a small gzip of endless blanks is refused long before the limit on size", async () => {
  const header = gzipSync(`${V1.split("\n")[0]}\n`);
  for (const blank of [" ", "\n", "\r\n", " \t\n"]) {
    const part = gzipSync(blank.repeat(2 ** 20));
    const bomb = Buffer.concat([header, ...Array<Buffer>(5000).fill(part)]);
    await assert.rejects(read(bomb), { name: "SnapshotError", message: /blank lines/ });
    await assert.rejects(
      withFile(bomb, (path) => Array.fromAsync(textOf(path, { maxBytes: 2 ** 28 }))),
      /4 MB of blank lines or spaces/,
    );
  }
  const broken = `{"strings":[]}${"\n".repeat(1000)}`.repeat(2000);
  await assert.rejects(read(Buffer.concat([header, gzipSync(broken)])), /1000000 blank lines/);
});

Deno.test("characters are decoded and checked across the boundaries of chunks", async () => {
  const readAll = (bytes: Uint8Array) =>
    withFile(bytes, (path) => Array.fromAsync(textOf(path, { maxBytes: 2 ** 23 })));
  const text = `${"a".repeat(2 ** 21 - 1)}é${"b".repeat(2 ** 22)}`;
  assert.ok((await readAll(Buffer.from(text))).join("") === text);
  await assert.rejects(readAll(Buffer.from(text).fill("b", 2 ** 21)), /not valid utf-8/);
});
