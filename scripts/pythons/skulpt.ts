// Runs a Python script on Skulpt: skulpt.ts SCRIPT

import { createRequire } from "node:module";
import process from "node:process";

const require = createRequire(import.meta.url);
const Sk = require("skulpt");
Sk.configure({
  __future__: Sk.python3,
  output: (text: string) => process.stdout.write(text),
  read(path: string): string {
    if (path in Sk.builtinFiles.files) return Sk.builtinFiles.files[path];
    throw new Error(`no such file: ${path}`);
  },
});
// Skulpt does not say what it is.
const { version } = require("skulpt/package.json");
const identity = `import sys
class Skulpt: name, version = "skulpt", "${version}".split(".")
sys.implementation = Skulpt
`;
try {
  Sk.importMainWithBody("main", false, identity + Deno.readTextFileSync(Deno.args[0]!), false);
} catch (error) {
  console.error(`${error}`);
  process.exitCode = 1;
}
