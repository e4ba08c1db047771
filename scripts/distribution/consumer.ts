// What a user does with installed packages, in a folder outside the checkout.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { nativePythons } from "../pythons/native.ts";
import { inRepository } from "../repository.ts";
import { checkTypeScriptSettings, TSC } from "./typescript_settings.ts";

export const PYTHON: string =
  nativePythons().findLast(({ version }) => version.startsWith("3."))!.path;

/** A folder that goes at the end of the `using` block. */
export class Folder implements Disposable {
  readonly path: string = Deno.makeTempDirSync();

  /** Returns its stdout, and throws if it fails. */
  run(program: string, ...args: string[]): string {
    return execFileSync(program, args, { cwd: this.path, encoding: "utf8", stdio: "pipe" });
  }

  write(name: string, text: string): void {
    Deno.mkdirSync(join(this.path, name, ".."), { recursive: true });
    Deno.writeTextFileSync(join(this.path, name), text);
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.path, { recursive: true });
  }
}

/** A repository whose one commit is the working tree, committed or not. */
export function copyOfRepository(): Folder {
  const copy = new Folder();
  const files = execFileSync("git", ["ls-files", "-zco", "--exclude-standard"], {
    cwd: inRepository("."),
    encoding: "utf8",
  });
  for (const file of files.split("\0").filter(Boolean)) {
    Deno.mkdirSync(join(copy.path, file, ".."), { recursive: true });
    copyFileSync(inRepository(file), join(copy.path, file));
  }
  copy.run("git", "init", "-qb", "main");
  copy.run("git", "add", ".");
  copy.run(
    "git",
    "-c",
    "user.name=pygc",
    "-c",
    "user.email=pygc@example.invalid",
    "commit",
    "-qm",
    "Copy",
  );
  return copy;
}

/**
 * Uses each package's imports and types, and both programs. `scope` is what their names start with.
 */
export function checkInstalled(folder: Folder, scope: string): void {
  folder.write(
    "use.mts",
    `
import { Heap } from "${scope}/core";
import { createGc, GcObject, type List, owned, owning } from "${scope}/gc-api";
import { takeSnapshot, toSvg } from "${scope}/debug";
import { conformanceTests, pygcAdapter } from "${scope}/conformance";

const gc = createGc("3.12");
{
  using ring = gc.heap.list();
  ring.append(ring);
}
class Tree extends owning(GcObject) {
  @owned accessor children: List<Tree> | null = null;
}
gc.heap.scope((own) => own(new Tree(gc.heap)).children = own(gc.heap.list<Tree>()));
const svg: string = await toSvg(takeSnapshot(gc), { type: "list" });
for (const { fn } of conformanceTests(pygcAdapter("3.13"))) fn();
// @ts-expect-error: the types follow the profile
createGc("2.2").freeze;
console.log(gc.collect(), gc.heap instanceof Heap, svg.includes("<svg"));
`,
  );
  checkTypeScriptSettings(folder.path, scope);
  folder.run("node", TSC, ..."--strict --target es2022 --module nodenext use.mts".split(" "));
  assert.equal(folder.run("node", "use.mjs"), "1 true true\n");

  const npx = (...args: string[]) => folder.run("npx", "--no", "--", ...args);
  folder.write(
    "adapter.mjs",
    `import { pygcAdapter } from "${scope}/conformance"; export default pygcAdapter("3.12");`,
  );
  for (const target of [["--profile", "3.13"], ["--adapter", "adapter.mjs"], ["--", PYTHON]]) {
    assert.match(npx("pygc-conformance", "run", ...target), /\d\d+ passed, 0 failed/);
  }
  assert.match(
    npx("pygc-conformance", "fuzz", "--count", "20", "--seed", "1", "--", PYTHON),
    /agree on 20/,
  );
  npx(
    "pygc-debug",
    "dump",
    "--out",
    "heap.pygc",
    "--",
    PYTHON,
    inRepository("packages/debug/examples/server.py"),
    "3",
  );
  assert.match(
    npx("pygc-debug", "why", "heap.pygc", "--type", "Session"),
    /__main__.LISTENERS\[0\]/,
  );
}
