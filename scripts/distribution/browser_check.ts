import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { launchChromium } from "../chromium.ts";
import { inRepository } from "../repository.ts";
import { Folder } from "./consumer.ts";

/** How far a bundle may be from its size in the manual, as a fraction of that size. */
const TOLERANCE = 0.05;

/** What a program should pay for only if it uses it, by the files that each comes from. */
const PARTS = {
  heap: /core\/dist\/heap\.js/,
  ownedFields: /owned_fields\.js/,
  collector: /gc-api\/dist\/engine\.js/,
  scenarios: /cases\/mod\.js/,
  zod: /node_modules\/zod\//,
  graphviz: /@viz-js/,
};
type Part = keyof typeof PARTS;

/** The names that a program imports, their package, and which of those parts it gets. */
const PROGRAMS: [names: string, from: string, parts: Part[]][] = [
  ["*", "gc-api", ["heap", "ownedFields", "collector"]],
  ["createGc", "gc-api", ["heap", "collector"]],
  ["Heap", "core", ["heap"]],
  ["profileFor", "gc-api", []],
  ["takeSnapshot, why", "debug", ["heap", "ownedFields", "collector"]],
  ["recordCollections", "debug", []],
  ["toDot", "debug", []],
  ["toSvg", "debug", ["graphviz"]],
  ["runScenario, toPython", "conformance", []],
  ["pygcAdapter", "conformance", ["heap", "collector"]],
  ["compareProfiles", "conformance", ["heap", "collector", "scenarios"]],
  ["conformanceTests", "conformance", ["scenarios"]],
  ["toScenario", "conformance", ["zod"]],
];

/** Bundles for a browser, from the packages as they are built for npm. */
function bundle(source: string): { text: string; files: string[]; imports: string[] } {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: source, resolveDir: inRepository(".") },
    external: ["node:*"],
    bundle: true,
    minify: true,
    target: "es2022",
    format: "esm",
    write: false,
    metafile: true,
  });
  const { inputs, imports } = Object.values(metafile.outputs)[0]!;
  return {
    text: outputFiles[0]!.text,
    files: Object.keys(inputs).filter((file) => inputs[file]!.bytesInOutput > 0),
    imports: imports.map(({ path }) => path),
  };
}

function importing(names: string, from: string): string {
  return `export ${names === "*" ? names : `{ ${names} }`} from "@pygc/${from}";`;
}

/** The rows of the manual's table of sizes. */
function statedSizes(): { names: string; from: string; kilobytes: number }[] {
  const manual = Deno.readTextFileSync(inRepository("docs/installing.md"));
  return [...manual.matchAll(/^\| `(.+)` +\| ([\w-]+) +\| +([\d.]+) kB/gm)]
    .map(([, names, from, size]) => ({ names: names!, from: from!, kilobytes: Number(size) }));
}

Deno.test({
  name: "bundled for a browser",
  sanitizeOps: false,
  sanitizeResources: false,
  async fn(t) {
    using folder = new Folder();
    folder.run("node", inRepository("scripts/build.mjs"));

    await t.step("a program gets only the parts that it uses, and none of Node", () => {
      for (const [names, from, parts] of PROGRAMS) {
        const { files, imports } = bundle(importing(names, from));
        const found = Object.entries(PARTS)
          .filter(([, pattern]) => files.some((file) => pattern.test(file))).map(([part]) => part);
        assert.deepEqual({ names, found, imports }, { names, found: parts, imports: [] });
      }
    });

    await t.step("the sizes are those in the manual", () => {
      assert.ok(statedSizes().length > 0);
      const wrong = statedSizes().filter(({ names, from, kilobytes }) => {
        const measured = gzipSync(bundle(importing(names, from)).text, { level: 9 }).length / 1000;
        console.log(`${names} from ${from}: ${measured} kB gzipped`);
        return Math.abs(measured - kilobytes) > kilobytes * TOLERANCE;
      });
      assert.deepEqual(wrong, []);
    });

    await t.step("the 3.12 and 3.13 cases pass in Chromium, and a leak is explained", async () => {
      const { text } = bundle(`
        import { conformanceTests, pygcAdapter } from "@pygc/conformance";
        import { takeSnapshot, why } from "@pygc/debug";
        import { createGc } from "@pygc/gc-api";
        const gc = createGc("3.12");
        const roots = { cache: gc.heap.list([gc.heap.set()]) };
        globalThis.path = why(takeSnapshot(gc, { roots }), { type: "set" }).holders[0].path;
        globalThis.runSuite = (profile) =>
          conformanceTests(pygcAdapter(profile)).map(({ fn }) => fn()).length;`);
      const browser = await launchChromium();
      try {
        const page = await browser.newPage();
        await page.addScriptTag({ content: text, type: "module" });
        await page.waitForFunction("globalThis.runSuite !== undefined");
        assert.equal(await page.evaluate("path"), "cache[0] -> set");
        for (const profile of ["3.12", "3.13"]) {
          assert.ok(await page.evaluate<number>(`runSuite("${profile}")`) > 100);
        }
      } finally {
        await browser.close();
      }
    });
  },
});
