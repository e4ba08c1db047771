import assert from "node:assert/strict";
import { bootstrap } from "./scripts.ts";

Deno.test("a path appears in the bootstrap only as a hex string", async () => {
  const plain = await bootstrap({ folder: "/a", token: "t" });
  assert.equal(
    await bootstrap({ folder: `/'"\n$\\ é`, token: "t" }),
    plain.replace("'2f612f742e'", "'2f27220a245c20c3a92f742e'"),
  );
});

// The detour uses the largest padding among the mapped files, and each is under 4,096 bytes. A
// longer bootstrap fits fewer programs, and those need the riskier calls made by gdb.
Deno.test("the bootstrap takes under a third of a page", async () => {
  const { length } = await bootstrap({ folder: "/tmp/pygc-123456", token: "0123456789abcdef" });
  assert.ok(length < 4096 / 3, `it has ${length} characters`);
});
