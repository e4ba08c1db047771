import assert from "node:assert/strict";
import { inChromium } from "../../../scripts/testing/in_chromium.ts";
import { conformance, pathOf } from "../testing/program.ts";

inChromium("the conformance matrix opens a failure when it is clicked", () => {
  return conformance("report", pathOf("testing/report_v1.json"), "--format", "html").stdout;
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
