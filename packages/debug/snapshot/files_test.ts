import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { cycles, diff, SnapshotError, toDot, top, why, writeSnapshot } from "../mod.ts";
import { read, sample, withFile } from "../testing/files.ts";

const V1 = sample("snapshot_v1.pygc");

Deno.test("a version 1 snapshot opens, also with other line endings, a BOM or UTF-16", async () => {
  const crlf = `\uFEFF${V1.replaceAll("\n", "\r\n\r\n")}`;
  for (
    const content of [
      V1,
      V1.trimEnd(),
      V1.replaceAll("\n", "\r"),
      crlf,
      Buffer.from(crlf, "utf16le"),
    ]
  ) {
    const snapshot = await read(content);
    assert.deepEqual(why(snapshot, { type: "Session" }), {
      objects: 2,
      dead: 1,
      freed: 48,
      holders: [{
        pattern: "__main__.CACHE[*]",
        count: 1,
        path: "__main__.CACHE['k'] -> Session",
        address: "0x10c0",
        outside: 0,
        size: 48,
        freed: 48,
        alsoHeldBy: [],
        hasMoreHolders: false,
      }],
    });
    assert.deepEqual(cycles(snapshot).groups[0]!.closedBy, ["Session.peer -> list"]);
  }
});

Deno.test("reading and rewriting a snapshot preserves every field", async () => {
  const snapshot = await read(V1);
  const written = await withFile(
    "",
    async (path) => (await writeSnapshot(snapshot, path), Deno.readTextFile(path)),
  );
  assert.equal(written, V1.replace(']}\n{"objects":[4352', ",4352"));
});

Deno.test("a truncated, foreign, newer or oversized file is refused with the cause", async () => {
  const refusals: [string | Uint8Array, RegExp][] = [
    ["", /is empty/],
    [V1.replace('{"end":true}\n', ""), /truncated/],
    [V1.slice(0, 200), /:3: .*truncated/],
    ['{"snapshot":{"meta":{}}}', /not a pygc snapshot/],
    [new Uint8Array(2 ** 21), /not a pygc snapshot/],
    [V1.replace('"version":1', '"version":3'), /version 3.*Upgrade/],
    [V1.replace('"objects":6', '"objects":99999999999'), /too large/],
    [V1.replace("[1,5,0", "[6,5,0"), /:5: .*target is out of range/],
    [Buffer.from(V1.replace("Session", "Séance"), "latin1"), /not valid utf-8/],
    [V1 + V1, /more after the end/],
  ];
  for (const [content, message] of refusals) {
    await assert.rejects(read(content), { name: "SnapshotError", message });
  }
});

Deno.test("a damaged file is refused clearly, or else can be analysed", async () => {
  const patch = fc.oneof(
    fc.nat(9).map(String),
    fc.constantFrom("", "-1", "1e99", "0.5", "null", "[]", '"', "\n", ","),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(V1.length), fc.nat(2), patch), { minLength: 1, maxLength: 3 }),
      async (edits) => {
        const text = edits.reduce(
          (text, [at, length, patch]) => text.slice(0, at) + patch + text.slice(at + length),
          V1,
        );
        const snapshot = await read(text).catch((error) =>
          assert.ok(error.cause instanceof SnapshotError, error)
        );
        if (!snapshot) return;
        assert.equal(top(snapshot).objects, 6);
        assert.ok(cycles(snapshot).unreachable <= 6);
        assert.equal(diff(snapshot, snapshot).size, 0);
        if (why(snapshot, { type: "dict" }).objects > 0) {
          assert.match(toDot(snapshot, { type: "dict" }), /^digraph/);
        }
      },
    ),
    { seed: 3, numRuns: 1500 },
  );
});

Deno.test("a deeply nested line is refused, but brackets inside a string are allowed", async () => {
  const [header] = V1.split("\n");
  for (const line of ['{"strings":' + "[".repeat(2 ** 22), '{"secret":'.repeat(2 ** 18)]) {
    await assert.rejects(read(`${header}\n${line}\n`), {
      message: /:2: the snapshot is damaged: the line has deeply nested or too many lists$/,
    });
  }
  const type = '\\"[{'.repeat(200);
  const snapshot = await read(V1.replace('"Session"', JSON.stringify(type)));
  assert.equal(why(snapshot, { type }).objects, 2);
});
