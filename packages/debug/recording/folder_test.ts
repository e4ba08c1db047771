import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { PACKED } from "../testing/packed.ts";
import { judge, type Verdict } from "./verdict.ts";

const SAMPLE = fileURLToPath(new URL("../testing/recording_v1", import.meta.url));
const PROCESS = "4242-1700000000000";

type Saving = (name: string, bytes: Buffer) => Record<string, Uint8Array>;

/** Without the path, which differs from copy to copy. */
async function verdictsOn(folder: string): Promise<Verdict[]> {
  return (await judge(folder)).processes.map(({ verdict }) => ({ ...verdict, file: "" }));
}

/** Of the sample, with each of its process's files saved again. */
async function verdictsAfter(save: Saving): Promise<Verdict[]> {
  const folder = Deno.makeTempDirSync();
  try {
    mkdirSync(join(folder, PROCESS));
    for (const name of readdirSync(join(SAMPLE, PROCESS))) {
      const files = save(name, readFileSync(join(SAMPLE, PROCESS, name)));
      for (const each in files) writeFileSync(join(folder, PROCESS, each), files[each]!);
    }
    return await verdictsOn(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

Deno.test("a recording gives the same verdict after gzip or an editor has had its files", async () => {
  const expected = await verdictsOn(SAMPLE);
  assert.equal(expected[0]!.snapshots, 3);
  const savings: Saving[] = [
    (name, bytes) => ({ [name]: gzipSync(bytes) }),
    (name, bytes) => ({ [`${name}.gz`]: gzipSync(bytes) }),
    (name, bytes) => ({ [name]: bytes, [`${name}.gz`]: gzipSync(bytes) }),
    (name, bytes) => ({ [`${name}.xz`]: PACKED.xz!, [`${name}.gz`]: gzipSync(bytes) }),
    (name, bytes) => ({
      [name]: Buffer.from(`\uFEFF${bytes}`.replaceAll("\n", "\r\n"), "utf16le"),
    }),
  ];
  for (const save of savings) assert.deepEqual(await verdictsAfter(save), expected);
});

Deno.test("a file of a recording that cannot be unpacked is named, and not passed over", async () => {
  for (const victim of ["timeline.jsonl", "000002-interval.pygc"]) {
    const only = (save: Saving): Saving => (name, bytes) =>
      name === victim ? save(name, bytes) : { [name]: bytes };
    await assert.rejects(
      verdictsAfter(only((name) => ({ [`${name}.zst`]: PACKED.zstd! }))),
      RegExp(`${victim}.zst: it is packed with zstd`),
    );
    await assert.rejects(
      verdictsAfter(only((name, bytes) => ({ [name]: gzipSync(bytes).subarray(0, 30) }))),
      RegExp(`${victim}: the gzipped file is truncated`),
    );
  }
  await assert.rejects(judge(join(SAMPLE, "run.json")), /it is a file. Give the folder/);
});

Deno.test("a timeline that was changed is refused, and one that was cut short is not", async () => {
  const after = (change: (text: string) => string) =>
    verdictsAfter((name, bytes) => ({
      [name]: name === "timeline.jsonl" ? Buffer.from(change(`${bytes}`)) : bytes,
    }));
  await assert.rejects(after((text) => `[${text}]`), /does not start with a timeline's header/);
  await assert.rejects(after((text) => text.replace('"cpu":1', '"cpu":"1"')), /a line is damaged/);
  for (const end of [0, 10, 50]) assert.deepEqual(await after((text) => text.slice(0, end)), []);
});
