import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { closeSync, lstatSync, openSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { PACKED } from "../../../scripts/testing/packed.ts";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { conformance, pathOf } from "../testing/program.ts";
import { pretendWindows } from "../../../scripts/testing/windows.ts";
import { readText, readWithFormat, writeText } from "./files.ts";

const TEXT = "# é\r\nline\r\n";
const ignore = Deno.build.os === "windows";

Deno.test("a file's encoding and gzip are detected by content, and kept on writing", () => {
  using folder = scratch();
  for (const text of [TEXT, `\uFEFF${TEXT}`]) {
    const wide = () => Buffer.from(text, "utf16le");
    for (const plain of [Buffer.from(text), wide(), wide().swap16()]) {
      for (const [name, stored] of [["a.gz", plain], ["a.txt", gzipSync(plain)]] as const) {
        const path = folder.write(name, stored);
        const saved = readWithFormat(path);
        assert.equal(saved.text, TEXT);
        writeText(path, TEXT, saved.format);
        assert.deepEqual(readFileSync(path), stored);
      }
    }
  }
  assert.equal(
    readText(folder.write("joined", Buffer.concat([gzipSync("a"), gzipSync("b")]))),
    "ab",
  );
});

Deno.test("a damaged, oversized or unsupported archive is refused with the cause", () => {
  using folder = scratch();
  const whole = gzipSync(TEXT);
  const refusals: [Uint8Array, RegExp][] = [
    ...[2, 12, -8, -1].map((end): [Uint8Array, RegExp] => [whole.subarray(0, end), /truncated/]),
    [whole.map((byte, i) => i === whole.length - 6 ? ~byte : byte), /damaged/],
    [Buffer.concat(Array(65).fill(gzipSync(Buffer.alloc(2 ** 20, " ")))), /inflated.*64 MB/],
    [gzipSync(whole), /packed with gzip and then gzipped/],
    [gzipSync(PACKED.tar!), /packed with tar and then gzipped/],
  ];
  for (const [name, bytes] of Object.entries(PACKED)) {
    refusals.push([bytes, RegExp(`with ${name}\\.`)]);
  }
  for (const [bytes, cause] of refusals) {
    assert.throws(() => readText(folder.write("a", bytes)), cause);
  }
});

Deno.test("--update keeps a gzipped list gzipped, and --out gzips a name ending in .gz", () => {
  using folder = scratch();
  const [known, out] = [folder.write("known.txt", gzipSync("# mine\n")), folder.path("r.json.gz")];
  const id = "collect.young/spares-a-survivor";
  const toy = ["--adapter", pathOf("examples/tracing_adapter.ts"), "--case", id];
  assert.equal(
    conformance("run", ...toy, "--known-failures", known, "--update", "--out", out).status,
    0,
  );
  const inflated = (path: string) => gunzipSync(readFileSync(path)).toString();
  assert.equal(inflated(known), `# pygc known failures, version 1\n# mine\n${id}\n`);
  assert.equal(JSON.parse(inflated(out)).runs[0].results[0].outcome, "known-failure");
});

Deno.test("writing keeps symlinks and modes, and appends to a stream (POSIX)", { ignore }, () => {
  using folder = scratch();
  const [real, link] = [folder.write("real", "old"), folder.path("link")];
  Deno.chmodSync(real, 0o600);
  symlinkSync(real, link);
  writeText(link, "new");
  assert.deepEqual([lstatSync(link).isSymbolicLink(), statSync(real).mode & 0o777], [true, 0o600]);
  const file = openSync(real, "a");
  writeText(`/dev/fd/${file}`, " and more");
  closeSync(file);
  assert.equal(readText(real), "new and more");
});

Deno.test("on Windows, writing to a device name is refused", () => {
  using _ = pretendWindows();
  for (const name of ["/dev/null", "NUL"]) {
    assert.throws(() => writeText(name, ""), /not of a device/);
  }
});
