import assert from "node:assert/strict";
import { bootstrap } from "./scripts.ts";

Deno.test("a path changes nothing of the bootstrap but a string of hex", async () => {
  const plain = await bootstrap({ folder: "/a", token: "t" });
  assert.equal(
    await bootstrap({ folder: `/'"\n$\\ é`, token: "t" }),
    plain.replace("'2f612f742e'", "'2f27220a245c20c3a92f742e'"),
  );
});

// The padding of each mapped file is anything up to 4,096 bytes, and the largest is used. So every
// byte more sends a few more programs the less safe way.
Deno.test("the bootstrap takes under a third of a page", async () => {
  const { length } = await bootstrap({ folder: "/tmp/pygc-123456", token: "0123456789abcdef" });
  assert.ok(length < 4096 / 3, `it has ${length} characters`);
});
