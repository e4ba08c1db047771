import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { launchChromium } from "../chromium.ts";
import { inRepository } from "../repository.ts";
import { Folder } from "./consumer.ts";

/** Just above the size that the manual states, so that growth is noticed. */
const MAX_GZIPPED_BYTES = 20_500;

/** Bundles for a browser, from the packages as they are built for npm. */
function bundle(folder: Folder, source: string): string {
  folder.write("entry.js", source);
  return buildSync({
    entryPoints: [`${folder.path}/entry.js`],
    nodePaths: [inRepository("node_modules")],
    bundle: true,
    minify: true,
    target: "es2022",
    format: "esm",
    write: false,
  }).outputFiles[0]!.text;
}

Deno.test({
  name:
    "core and gc-api make a bundle of the stated size, which passes the 3.12 and 3.13 cases in Chromium",
  sanitizeOps: false,
  sanitizeResources: false,
  async fn() {
    using folder = new Folder();
    folder.run("node", inRepository("scripts/build.mjs"));
    const library = bundle(folder, 'export * from "@pygc/gc-api";');
    const gzipped = gzipSync(library, { level: 9 }).length;
    console.log(`${library.length} bytes, ${gzipped} gzipped`);
    assert.ok(gzipped < MAX_GZIPPED_BYTES);

    const suite = bundle(
      folder,
      `
      import { conformanceTests, pygcAdapter } from "@pygc/conformance";
      globalThis.runSuite = (profile) => conformanceTests(pygcAdapter(profile)).map(({ fn }) => fn()).length;`,
    );
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.addScriptTag({ content: suite, type: "module" });
      await page.waitForFunction("globalThis.runSuite !== undefined");
      for (const profile of ["3.12", "3.13"]) {
        assert.ok(await page.evaluate<number>(`runSuite("${profile}")`) > 100);
      }
    } finally {
      await browser.close();
    }
  },
});
