// The HTML reports in real Chromium. Without one these are skipped; CI always has one.

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { takeSnapshot, toHtml } from "@pygc/debug";
import { createGc } from "@pygc/gc-api";
import { CHROMIUM, launchChromium } from "../chromium.ts";
import { inRepository } from "../repository.ts";
import { conformance } from "../pythons/commands.ts";

const NASTY = `</svg><script>document.title = "run"</script>"\\&amp;`;

function inChromium(
  name: string,
  html: () => Promise<string>,
  check: (page: Page) => Promise<void>,
): void {
  Deno.test({
    name: CHROMIUM ? name : `${name} (needs Chromium on the PATH, or CHROMIUM)`,
    ignore: !CHROMIUM,
    sanitizeOps: false,
    sanitizeResources: false,
    async fn() {
      const browser = await launchChromium();
      try {
        const page = await browser.newPage();
        const requests: string[] = [];
        page.on("request", (request) => requests.push(request.url()));
        await page.setContent(await html());
        await check(page);
        assert.deepEqual(requests, []);
      } finally {
        await browser.close();
      }
    },
  });
}

inChromium("the heap report shows the path and its picture, and labels stay text", () => {
  const gc = createGc("3.12");
  const session = gc.heap.defineClass(NASTY).create();
  const cache = gc.heap.dict([["<b>", session]]);
  return toHtml(takeSnapshot(gc, { roots: { cache } }), { subject: { type: NASTY } });
}, async (page) => {
  assert.equal(await page.title(), "Heap report");
  assert.ok(
    (await page.locator("td").allTextContents()).some((text) =>
      text.startsWith(`cache['<b>'] -> ${NASTY}`)
    ),
  );
  const drawn = await page.locator("svg text").allTextContents();
  for (const text of [NASTY, "['<b>']", "Legend"]) assert.ok(drawn.includes(text), text);
  assert.ok((await page.locator("svg").boundingBox())!.width > 200);
});

inChromium("the conformance matrix opens a failure when it is clicked", async () => {
  const report = inRepository("packages/conformance/testing/report_v1.json");
  return (await conformance("report", report, "--format", "html")).stdout;
}, async (page) => {
  assert.equal(await page.locator("script").count(), 0);
  const detail = page.locator("td.fail pre");
  assert.equal(await detail.isVisible(), false);
  await page.locator("td.fail summary").click();
  assert.match(
    await detail.innerText(),
    /expected 0 collect 1\n +actual +0 collect <\/pre><script>/,
  );
});
