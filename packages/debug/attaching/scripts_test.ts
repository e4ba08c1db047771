import assert from "node:assert/strict";
import { bootstrap } from "./scripts.ts";

Deno.test("a path changes nothing of the bootstrap but a string of hex", () => {
  const plain = bootstrap({ folder: "/a", token: "t" });
  assert.equal(
    bootstrap({ folder: `/'"\n$\\ é`, token: "t" }),
    plain.replace("'2f612f742e'", "'2f27220a245c20c3a92f742e'"),
  );
});
