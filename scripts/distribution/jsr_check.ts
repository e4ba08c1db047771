import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { specifiersIn } from "../import_rules.ts";
import { PACKAGES, publicEntryPoints, readJson } from "../packages.ts";
import { run } from "../pythons/commands.ts";
import { inRepository } from "../repository.ts";
import { Folder } from "./consumer.ts";
import {
  errorsWithNode20Types,
  installForNode,
  needsLaterSyntax,
  parseErrors,
} from "./jsr_on_node.ts";
import { usesFromJsr } from "./jsr_uses.ts";
import { MockJsr } from "./mock_jsr.ts";

const DENO = Deno.execPath();
const { version, dependencies } = readJson("package.json");

/** One of each kind that Node 20.0 lacks, to show that the checks can see it. */
const LATER_SYNTAX = [
  "using a = b;",
  "await using a = b;",
  "@a class B {}",
  "class A { accessor b = 1; }",
  'import a from "./a.json" with { type: "json" };',
];
const LATER_REGEXES = ["/(?i:a)b/;", "/(?<a>b)|(?<a>c)/;"];
const LATER_BUILT_INS = [
  "Map.groupBy",
  "Object.groupBy",
  "new Set().union",
  "[].values().map",
  "Promise.withResolvers",
  "Array.fromAsync",
  "DisposableStack",
  "SuppressedError",
];

Deno.test("every export is documented", async () => {
  const { status, stderr } = await run([DENO, "doc", "--lint", ...publicEntryPoints()], {
    cwd: inRepository("."),
  });
  assert.equal(status, 0, stderr);
});

Deno.test("`deno task docs` builds a page for a function of each package", async () => {
  const { status, stderr } = await run([DENO, "task", "docs"], { cwd: inRepository(".") });
  assert.equal(status, 0, stderr);
  const pages = { core: "incref", "gc-api": "createGc", debug: "why", conformance: "runScenario" };
  for (const [name, symbol] of Object.entries(pages)) {
    const page = Deno.readTextFileSync(inRepository(`docs/api/${name}/mod.ts/~/${symbol}.html`));
    assert.match(page, /Examples.*Parameters/s, symbol);
  }
});

Deno.test({
  name: "what `deno publish` uploads",
  // esbuild keeps a process of its own.
  sanitizeOps: false,
  sanitizeResources: false,
  async fn(t) {
    await using jsr = new MockJsr();
    await publish(jsr);
    const files = [...jsr.uploads].flatMap(([name, upload]) =>
      [...upload.files].map(([file, text]) => ({ path: `${name}/${file}`, text }))
    );
    const sources = files.filter(({ path }) => path.endsWith(".ts"));

    await t.step("is each package's own files, less its tests and examples", () => {
      const wanted = execFileSync("git", ["ls-files", "-zco", "--exclude-standard"], {
        cwd: inRepository("packages"),
        encoding: "utf8",
      }).split("\0").filter((path) =>
        /\.(ts|py|s|md)$|\/deno\.json$/.test(path) &&
        !/_(test|check)\.ts$|\/(testing|integration|examples)\//.test(path)
      );
      assert.deepEqual(files.map(({ path }) => path).sort(), wanted.sort());
      for (const name of Object.keys(PACKAGES)) assert.ok(wanted.includes(`${name}/README.md`));
    });

    await t.step("imports the other packages at exactly its own version", () => {
      const siblings = sources.flatMap(({ text }) => specifiersIn(text))
        .filter((specifier) => specifier.includes("@pygc/"))
        .map((specifier) => specifier.replace("jsr:/", "jsr:").replace(/\/internal$/, ""));
      assert.deepEqual(
        new Set(siblings),
        new Set([`jsr:@pygc/core@${version}`, `jsr:@pygc/gc-api@${version}`]),
      );
    });

    await t.step("runs on Deno with the documented permissions", async () => {
      using folder = new Folder();
      await useAll(folder, jsr, (program, permissions) => [
        ...[DENO, "run", "--no-prompt", ...permissions],
        program in PACKAGES ? `jsr:@pygc/${program}/cli` : program,
      ]);
    });

    using folder = new Folder();
    folder.write("package.json", JSON.stringify({ type: "module", dependencies }));
    folder.run("npm", "install");
    for (const [name, upload] of jsr.uploads) installForNode(folder, name, upload);
    const installed = sources.map(({ path }) => `node_modules/@pygc/${path}`);

    await t.step("has no syntax that Node 20 lacks", () => {
      for (const sample of LATER_SYNTAX) assert.ok(needsLaterSyntax(sample), sample);
      const later = sources.filter(({ text }) => needsLaterSyntax(text));
      assert.deepEqual(later.map(({ path }) => path), []);
      assert.equal(parseErrors(folder, installed.map((file) => file.replace(/ts$/, "js"))), "");
    });

    await t.step({
      name: "has no regular expression that Node 20 lacks (only Node 20 itself can tell)",
      ignore: !folder.run("node", "--version").startsWith("v20."),
      fn() {
        for (const sample of LATER_REGEXES) {
          folder.write("later.js", sample);
          assert.match(parseErrors(folder, ["later.js"]), /Invalid regular expression/, sample);
        }
      },
    });

    await t.step("has no built-in that Node 20 lacks", () => {
      folder.write("later.ts", LATER_BUILT_INS.map((each) => `${each};\n`).join(""));
      const errors = errorsWithNode20Types(folder, [...installed, "later.ts"]);
      assert.deepEqual(
        errors.match(/^\S[^,\n]*/gm),
        LATER_BUILT_INS.map((_, i) => `later.ts(${i + 1}`),
        errors,
      );
    });

    await t.step("runs on Node with only its types taken out", async () => {
      await useAll(folder, jsr, (program) => [
        "node",
        program in PACKAGES ? `node_modules/@pygc/${program}/main.js` : program,
      ]);
    });
  },
});

async function publish(jsr: MockJsr): Promise<void> {
  const { status, stderr } = await run([DENO, "publish", "--allow-dirty", "--token", "mock"], {
    cwd: inRepository("."),
    env: jsr.publishEnv,
  });
  assert.equal(status, 0, stderr);
  // The one warning is of the import that loads a user's adapter, which must stay as it is written.
  assert.deepEqual(
    stderr.match(/warning[^:]*/gi),
    ["warning[unanalyzable-dynamic-import]"],
    stderr,
  );
  assert.match(stderr, /serve\.ts/);
}

async function useAll(
  folder: Folder,
  jsr: MockJsr,
  commandFor: (program: string, permissions: readonly string[]) => string[],
): Promise<void> {
  const env = { ...jsr.env, NO_COLOR: "1", DENO_DIR: `${folder.path}/cache` };
  for (const [permissions, [program, ...args], output, code = 0] of usesFromJsr(folder, jsr.host)) {
    const command = [...commandFor(program!, permissions), ...args];
    const { status, stdout, stderr } = await run(command, { cwd: folder.path, env });
    assert.equal(status, code, `${command.join(" ")}\n${stderr}`);
    assert.match(stdout, output);
  }
}
