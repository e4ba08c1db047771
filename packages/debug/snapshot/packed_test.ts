// The two samples describe the same heap in the plain and packed forms of docs/snapshots.md.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { SnapshotError, top, why, writeSnapshot } from "../mod.ts";
import { read, sample, withFile } from "../testing/files.ts";
import { encode } from "./format.ts";
import { graphOf } from "./snapshot.ts";

const [PLAIN, PACKED] = [sample("snapshot_v2.pygc"), sample("snapshot_v2_packed.pygc")];

Deno.test("both forms of version 2 open, gzipped or not, and lose nothing", async () => {
  for (const content of [PLAIN, PACKED, gzipSync(PLAIN), gzipSync(PACKED)]) {
    const snapshot = await read(content);
    assert.match(
      why(snapshot, { type: "Session" }).holders[0]!.path,
      /^__main__\.HANDLERS\[0\].*serve.*session.* -> Session$/,
    );
    const written = await withFile("", async (path) => {
      await writeSnapshot(snapshot, `${path}.gz`);
      const bytes = Deno.readFileSync(`${path}.gz`);
      Deno.removeSync(`${path}.gz`);
      return gunzipSync(bytes).toString();
    });
    assert.equal(written, PLAIN);
  }
});

Deno.test("a gzipped file that was cut short is refused as such", async () => {
  await assert.rejects(read(gzipSync(PACKED).subarray(0, 200)), /truncated/);
});

Deno.test("a damaged packed file is refused clearly, or else can be analysed", async () => {
  const lines = PACKED.trimEnd().split("\n");
  const section = fc.integer({ min: 2, max: lines.length - 2 });
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(section, fc.nat(), fc.nat(255), async (line, at, value) => {
      const [name, text] = Object.entries<string>(JSON.parse(lines[line]!))[0]!;
      const bytes = Buffer.from(text, "base64");
      bytes[at % bytes.length] = value;
      const damaged = lines.with(line, JSON.stringify({ [name]: bytes.toString("base64") }));
      const snapshot = await read(damaged.join("\n")).catch((error) => {
        assert.ok(error.cause instanceof SnapshotError, error);
        refused++;
      });
      if (snapshot) assert.equal(top(snapshot).objects, 4);
    }),
    { seed: 3, numRuns: 600 },
  );
  assert.ok(refused > 0);
});

Deno.test("sections may come in any order, and a line may end within a record", async () => {
  const [header, strings, ...sections] = PACKED.trimEnd().split("\n");
  const end = sections.pop();
  for (const width of [1, 7, 30]) {
    const lines = sections.toReversed().flatMap((line) => {
      const [name, text] = Object.entries<string>(JSON.parse(line))[0]!;
      const bytes = Buffer.from(text, "base64");
      return Array.from(
        { length: Math.ceil(bytes.length / width) },
        (_, i) => JSON.stringify({ [name]: bytes.toString("base64", i * width, (i + 1) * width) }),
      );
    });
    const snapshot = await read([header, ...lines, strings, end].join("\n"));
    assert.equal([...encode(graphOf(snapshot))].join(""), PLAIN);
  }
});

Deno.test("a section with more or fewer records than the header says is refused", async () => {
  for (const name of ["rows", "counts", "targets"]) {
    for (const replacement of ["", "$&$&"]) {
      await assert.rejects(
        read(PACKED.replace(RegExp(`^\\{"${name}".*\n`, "m"), replacement)),
        RegExp(`its ${name} have the wrong length`),
      );
    }
  }
});
