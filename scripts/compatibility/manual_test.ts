// Each example makes its own assertions as it loads, or adds its own test.

import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { released } from "./release.ts";
import "./v0_1_0/manual/implementers.ts";

for (const name of readdirSync(released("manual")).filter((name) => name !== "implementers.ts")) {
  Deno.test(`the release's example ${name} runs`, async () => {
    await import(pathToFileURL(released(`manual/${name}`)).href);
  });
}

for (const name of ["owned_fields.ts", "boxes.ts", "weak_dicts.ts"]) {
  Deno.test(`the example ${name} of ef9d458 runs`, async () => {
    await import(pathToFileURL(released(name, "ef9d458")).href);
  });
}
