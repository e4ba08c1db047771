import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { PACKED } from "../../../scripts/testing/packed.ts";
import { judge } from "../verdict/judge.ts";
import type { Verdict } from "../verdict/verdict.ts";

const SAMPLE = fileURLToPath(new URL("../testing/recording_v1", import.meta.url));
const PROCESS = "4242-1700000000000";

type Saving = (name: string, bytes: Buffer) => Record<string, Uint8Array>;

/** Returns the verdicts without their `file`, which differs between copies of a recording. */
async function verdictsOn(folder: string): Promise<Verdict[]> {
  return (await judge(folder)).processes.map(({ verdict }) => ({ ...verdict, file: "" }));
}

/** Copies the sample recording, passing each file through `save`, and returns its verdicts. */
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

Deno.test("a recording gives the same verdict after its files are gzipped or re-encoded", async () => {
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

Deno.test("a file that cannot be unpacked is reported, and the other files are read", async () => {
  for (const [victim, usable] of [["timeline.jsonl", 3], ["000002-interval.pygc", 2]] as const) {
    const check = async (save: Saving, cause: string) => {
      const [verdict] = await verdictsAfter((name, bytes) =>
        name === victim ? save(name, bytes) : { [name]: bytes }
      );
      assert.match(`${verdict!.damaged}`, RegExp(victim + cause));
      assert.equal(verdict!.usable, usable);
    };
    await check((name) => ({ [`${name}.zst`]: PACKED.zstd! }), ".zst: it is packed with zstd");
    await check(
      (name, bytes) => ({ [name]: gzipSync(bytes).subarray(0, 30) }),
      ": the gzipped file is truncated",
    );
  }
  await assert.rejects(judge(join(SAMPLE, "run.json")), /it is a file. Give the folder/);
});

Deno.test("without its timeline, a process's snapshots still show its leak", async () => {
  const changes: [(text: string) => string | undefined, RegExp][] = [
    [() => undefined, /it is missing/],
    [(text) => text.slice(0, 10), /it is empty/],
    [(text) => `[${text}]`, /does not start with a timeline's header/],
    [(text) => text.replace('"cpu":1', '"cpu":"1"'), /line 2 is damaged/],
    [(text) => text.replace('"version":1', '"version":3'), /version 3\. Upgrade/],
    [(text) => `${text}\n${"[".repeat(30_000)}${"]".repeat(30_000)}`, /line 7 is damaged$/],
    [(text) => `${text}\n${'{"a":'.repeat(1e6)}`, /line 7 is damaged: it is far too long/],
  ];
  for (const [change, cause] of changes) {
    const [verdict] = await verdictsAfter((name, bytes) => {
      const text = name === "timeline.jsonl" ? change(`${bytes}`) : `${bytes}`;
      return text === undefined ? {} : { [name]: Buffer.from(text) };
    });
    assert.match(`${verdict!.damaged}`, cause);
    assert.deepEqual([verdict!.pid, verdict!.leaks[0]!.pattern], [4242, "app.LOG[*]"]);
  }
});
