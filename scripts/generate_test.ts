import assert from "node:assert/strict";
import { GENERATED } from "./generate.ts";
import { inRepository } from "./repository.ts";

for (const [path, generate] of Object.entries(GENERATED)) {
  Deno.test(`${path} is current (if not, run \`deno task generate\`)`, async () => {
    assert.equal(Deno.readTextFileSync(inRepository(path)), await generate());
  });
}
