// changesets moves each package.json alone. This makes the other files with the version follow.

import { PACKAGES, readJson } from "./packages.ts";
import { inRepository } from "./repository.ts";

const { version } = readJson("packages/core/package.json");
const files = [
  "package.json",
  ...Object.keys(PACKAGES).map((name) => `packages/${name}/deno.json`),
  "packages/debug/version.ts",
  "packages/conformance/version.ts",
];
for (const path of files.map(inRepository)) {
  const text = Deno.readTextFileSync(path)
    .replace(/("version": |VERSION = )"[^"]*"/, `$1"${version}"`)
    .replace(/"(jsr:@pygc\/[\w-]+)@[^"]*"/g, `"$1@${version}"`);
  Deno.writeTextFileSync(path, text);
}
