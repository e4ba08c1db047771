// What becomes of an upload on Node. JSR's npm tarballs lose the types and keep all other syntax.

import { spawnSync } from "node:child_process";
import { transformSync } from "esbuild";
import { inRepository } from "../repository.ts";
import type { Folder } from "./consumer.ts";
import type { Upload } from "./mock_jsr.ts";
import { TSC } from "./typescript_settings.ts";

/** Puts the package where `npx jsr add` would. Its sources stay beside the JavaScript. */
export function installForNode(folder: Folder, name: string, upload: Upload): void {
  const write = (file: string, text: string) =>
    folder.write(`node_modules/@pygc/${name}/${file}`, text);
  for (const [file, text] of upload.files) {
    if (!file.endsWith(".ts")) {
      write(file, text);
      continue;
    }
    const source = text.replace(/"(?:jsr|npm):\/?(@?[^@"]+)@[^/"]+/g, '"$1');
    write(file, source);
    write(
      file.replace(/\.ts$/, ".js"),
      compiled(source, "esnext").replace(/((?:from |import |import\()"\.[^"]*)\.ts"/g, '$1.js"'),
    );
  }
  const exports = Object.entries(upload.exports)
    .map(([entry, file]) => [entry, file.replace(/\.ts$/, ".js")]);
  write("package.json", JSON.stringify({ type: "module", exports: Object.fromEntries(exports) }));
}

/** Whether a compiler would have to rewrite more than the types for Node 20.0. */
export function needsLaterSyntax(source: string): boolean {
  return compiled(source, "node20") !== compiled(source, "esnext");
}

/** What the Node on the PATH says of each module that it cannot parse. It runs none of them. */
export function parseErrors(folder: Folder, files: readonly string[]): string {
  const script = `for (const file of process.argv.slice(1)) {
    try { new vm.SourceTextModule(fs.readFileSync(file, "utf8")); }
    catch (error) { console.log(file + ": " + error.message); }
  }`;
  return folder.run("node", "--experimental-vm-modules", "--eval", script, ...files);
}

/** The type errors in these files when only the built-ins of Node 20 are declared. */
export function errorsWithNode20Types(folder: Folder, files: readonly string[]): string {
  const options = "--noEmit --strict --skipLibCheck --allowImportingTsExtensions " +
    "--module nodenext --target es2023 --lib es2023 --types node";
  const { stdout, stderr } = spawnSync("node", [
    TSC,
    ...options.split(" "),
    ...["--typeRoots", inRepository("node_modules/@types")],
    ...files,
  ], { cwd: folder.path, encoding: "utf8" });
  return stdout + stderr;
}

function compiled(source: string, target: string): string {
  return transformSync(source, {
    loader: "ts",
    target,
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
  }).code;
}
