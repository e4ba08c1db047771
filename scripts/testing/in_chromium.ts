import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { CHROMIUM, launchChromium } from "../chromium.ts";

/** A test of a page in real Chromium, which must make no request. Without Chromium it is skipped. */
export function inChromium(
  name: string,
  html: () => string | Promise<string>,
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
